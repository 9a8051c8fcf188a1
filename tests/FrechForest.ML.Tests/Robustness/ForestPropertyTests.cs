using CsCheck;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

public sealed class ForestPropertyTests : ModelTest
{
    private static readonly Gen<Case> Cases = Gen.Select(
        OneOf([.. Kind.All.Select(kind => kind.Name)]),
        OneOf([.. Kind.All.Where(kind => kind.IsLabel).Select(kind => kind.Name)]),
        Gen.Int[2, 24],
        Gen.Int[0, 1_000_000],
        Gen.Enum<FrechetSplitter>(),
        Gen.Enum<FrechetVariance>(),
        Gen.Int[1, 3],
        (feature, label, rows, seed, splitter, variance, leaf) =>
            new Case(feature, label, rows, seed, splitter, variance, leaf)
    );

    [Fact]
    public void SavingAndLoadingChangesNothing() => ForAll(Cases, example =>
        {
            FrechetForestTransformer model = Train(example),
                loaded = Reload(model);
            Assert.Equal(Scores(model, example.Fresh), Scores(loaded, example.Fresh));
            Assert.Equal(Payload.Of(model), Payload.Of(loaded));
        });

    [Fact]
    public void TheNumberOfThreadsChangesNothing() => ForAll(Cases, example =>
        {
            FrechetForestTransformer one = Train(example),
                many = Train(example, options => options.NumberOfThreads = 2 + (example.Seed % 5));
            Assert.Equal(Payload.Of(one), Payload.Of(many));
            Assert.Equal(one.OutOfBag.Error, many.OutOfBag.Error);
        });

    [Fact]
    public void TheDistanceCacheChangesNothing() =>
        ForAll(
            Gen.Select(
                Cases,
                OneOf(
                    "curve",
                    "timed-curve",
                    "trajectory",
                    "frechet",
                    "frechet-sum",
                    "warping",
                    "shape",
                    "solid-shape",
                    "affine-covariance",
                    "direction",
                    "custom-text"
                ),
                (example, feature) =>
                    example with
                    {
                        Feature = feature,
                        Splitter = FrechetSplitter.RandomPairs,
                        Variance = FrechetVariance.Fast,
                    }
            ),
            example =>
                Assert.Equal(
                    Payload.Of(Train(example)),
                    Payload.Of(Train(example, options => options.DistanceCacheMegabytes = 0))
                )
        );

    [Fact]
    public void TheOrderOfColumnsChangesNothing() => ForAll(Cases, example =>
        {
            static Table Reversed(Table table) => table.Only(table.Schema.Reverse().Select(column => column.Name));
            Assert.Equal(
                Scores(Train(example), example.Fresh),
                Scores(Fit(Reversed(example.Data), example.Options), Reversed(example.Fresh))
            );
        });

    [Fact]
    public void AChangeOfUnitsLeavesPredictionsAlone() =>
        ForAll(
            Gen.Select(
                Gen.Int[0, 1_000_000],
                Gen.Int[-60, 60],
                Gen.Int[-100, 100],
                Gen.Int[-60, 60],
                Gen.Int[-100, 100]
            ),
            units =>
            {
                var (seed, valueExponent, valueOrigin, timeExponent, timeOrigin) = units;
                float[] Predict(Func<double, double> value, Func<double, double> time)
                {
                    Table Data(int rowSeed)
                    {
                        Table table = Rows("timed-curve", count: 30, seed: rowSeed);
                        return table
                            .Ragged("X", table.GetColumn<double[]>("X").Select(cell => cell.Select(value).ToArray()))
                            .Ragged(
                                "XTime",
                                table.GetColumn<double[]>("XTime").Select(cell => cell.Select(time).ToArray())
                            )
                            .Scalars("Noise", table.GetColumn<double>("Noise").Select(value));
                    }

                    return Floats(Fit(Data(seed), Y, Feature("timed-curve"), Noise).Transform(Data(seed + 1)));
                }

                float[] changed = Predict(
                    value => (value + valueOrigin) * Math.Pow(1.7, valueExponent),
                    time => (time + timeOrigin) * Math.Pow(1.7, timeExponent)
                );

                Assert.All(Predict(value => value, time => time).Zip(changed), pair =>
                    Assert.Equal(pair.First, pair.Second, 1e-6)
                );
            }
        );

    private static Gen<string> OneOf(params string[] kinds) =>
        Gen.Int[0, kinds.Length - 1].Select(index => kinds[index]);

    /// <summary>CsCheck seeds only its first case, so all cases are drawn here from one seeded stream.</summary>
    private static void ForAll<T>(Gen<T> cases, Action<T> check)
    {
        var random = new PCG(1, 2);
        Assert.All(Enumerable.Range(0, 30).Select(_ => cases.Generate(random, null, out Size _)), check);
    }

    private FrechetForestTransformer Train(Case example, Action<FrechetForestTrainer.Options> change = null) =>
        Fit(example.Data, example.Options.With(change ?? (_ => { })));

    private sealed record Case(
        string Feature,
        string Label,
        int Count,
        int Seed,
        FrechetSplitter Splitter,
        FrechetVariance Variance,
        int LeafSize
    )
    {
        internal Table Data => Rows(Feature, Label, Count, Seed);

        internal Table Fresh => Rows(Feature, count: 5, seed: Seed + 1);

        internal FrechetForestTrainer.Options Options =>
            ModelTest
                .Options(ModelTest.Label(Label), ModelTest.Feature(Feature), Noise)
                .With(options =>
                    (
                        options.NumberOfTrees,
                        options.Seed,
                        options.Splitter,
                        options.Variance,
                        options.MinimumExampleCountPerLeaf,
                        options.ComputeImportance
                    ) = (6, Seed, Splitter, Variance, LeafSize, true)
                );
    }
}
