using FrechForest.ML.Kinds;
using FrechForest.ML.Tests.HeldOut;
using FrechForest.ML.Tests.Robustness;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Ensembles;

/// <summary>The ridge and the ensemble on degenerate, huge, tiny and wild data.</summary>
public sealed class LearnerRobustnessTests : LearnerTest
{
    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void OneRowIdenticalRowsAndConstantLabelsPredictThatLabel(string kind)
    {
        Table Constant(int count) =>
            Kind.Named(kind).Fill(Rows(kind, count: count), "Y", [.. Enumerable.Repeat(0.3, count)]);
        Table identical = Kind.Named(kind).Fill(Constant(12), "X", [.. Enumerable.Repeat(0.6, 12)]);
        var options = Options(Label(kind), Feature(kind))
            .With(options => (options.ComputeImportance, options.NumberOfTrees) = (true, 5));

        foreach (Table data in (Table[])[Constant(1), Constant(2), identical, Constant(12)])
        {
            var ensemble = Learner.Of(Reload(Fit(Learner.Ensemble, data, options).Model as FrechetEnsembleTransformer));
            Assert.InRange(Evaluate(ensemble, Constant(3), Label(kind)).Error, 0, 1e-4);
            Assert.Equal(data.Count == 1 ? double.NaN : 0, ensemble.OutOfBag.Error, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void AFeatureThatIsTheSameOrMissingEverywhereIsIgnored(string kind)
    {
        Table same = Kind.Named(kind).Fill(Rows(), "X", [.. Enumerable.Repeat(0.6, 60)]);
        Table missing = Rows(kind);
        foreach (DataViewSchema.Column column in Rows(kind).Schema.Where(column => column.Name[0] == 'X'))
        {
            Type cell = column.Type.RawType;
            missing.Add(
                column.Name,
                column.Type,
                cell == typeof(float) ? Enumerable.Repeat(float.NaN, 60).ToArray() : Array.CreateInstance(cell, 60)
            );
        }

        double mean = Floats(same, "Y").Average();
        foreach (Table data in (Table[])[same, missing])
        {
            ITransformer ridge = Load(Save(Fit(Learner.Ridge, data, Y, Feature(kind)).Model));
            Assert.All(Floats(ridge.Transform(Rows(kind, count: 5))), score => Assert.Equal(mean, score, 1e-5));
        }
    }

    [Theory]
    [MemberData(nameof(MagnitudeTests.ScaledKinds), MemberType = typeof(MagnitudeTests))]
    public void UnitsAndOffsetsChangeNothing(string kind)
    {
        double ErrorOf(Func<double, double> feature, double labelFactor)
        {
            Table data = MagnitudeTests.Changed(Rows(kind), "X", feature);
            data.Scalars("Y", Uniform(60).Zip(Uniform(60, 7), (u, noise) => labelFactor * (u + (0.2 * noise))));
            return Learner.Of(Load(Save(Fit(Learner.Ridge, data, Y, Feature(kind)).Model))).OutOfBag.Error
                / labelFactor
                / labelFactor;
        }

        double plain = ErrorOf(value => value, 1);
        Assert.All(
            [
                ErrorOf(value => value * 1e30, 1e-30),
                ErrorOf(value => value * 1e-30, 1e30),
                ErrorOf(value => value + 1.7e9, 1),
            ],
            error => Assert.Equal(1, error / plain, 0.02)
        );
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void TheLargestFloatsAreTrainedOnAndSaved(string name)
    {
        float[][] curves =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(row =>
                    Enumerable
                        .Range(0, 8)
                        .Select(point => (row + point) % 2 == 0 ? float.MaxValue : float.MinValue)
                        .ToArray()
                ),
        ];
        Table data = new Table().Vectors("X", curves).Vectors("Y", curves);
        ITransformer model = Load(Save(Fit(name, data, Label("curve"), Feature("curve")).Model));

        Assert.All(curves.Zip(Vectors(model.Transform(data))).SelectMany(row => row.First.Zip(row.Second)), pair =>
            Assert.Equal(1, (double)pair.Second / pair.First, 0.05)
        );
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ATrendIsFollowedALittleWayAndNoFurther(string name)
    {
        var draws = new Draws(100, 1);
        double[] xs = draws.Uniform();
        Table data = new Table()
            .Scalars("X", xs)
            .Scalars("Y", xs.Zip(draws.Normal(), (x, noise) => (10 * x) + (0.01 * noise)));
        float[] scores = Floats(
            Fit(name, data, Y, X).Model.Transform(new Table().Scalars("X", [1.5, -0.5, 1e6, -1e30]))
        );

        Assert.Equal(15, scores[0], 0.5);
        Assert.Equal(-5, scores[1], 0.5);
        Assert.InRange(scores[2], 10, 20);
        Assert.InRange(scores[3], -10, 0);
    }

    [Theory]
    [InlineData(Learner.Ridge, "X")]
    [InlineData(Learner.Ridge, "Y")]
    [InlineData(Learner.Ensemble, "X")]
    [InlineData(Learner.Ensemble, "Y")]
    public void OneWildCellSpoilsNoPrediction(string name, string column)
    {
        Table data = Rows(count: 100).Scalars(column, Uniform(100).Select((u, row) => row == 7 ? 1e9 : u));
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.Message);

        Assert.InRange(Evaluate(Fit(name, data, Y, X, Noise), Rows(seed: 2)).ExplainedVariance, 0.95, 1);
        Assert.Equal(
            column == "Y",
            log.Any(line => line.Contains("1 labels in 'Y' lie far", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void RareHugeLabelsThatCanBeForeseenAreKept()
    {
        static Table Data(int seed) =>
            Rows(count: 700, seed: seed).Scalars("Y", Uniform(700, seed).Select(u => u > 0.985 ? 1000 * u : u));

        Assert.InRange(Evaluate(Fit(Learner.Ensemble, Data(1), Y, X, Noise), Data(2)).ExplainedVariance, 0.7, 1);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void WeightsCountByTheirRatios(string name)
    {
        // Every other row has the opposite trend, and next to no weight.
        double ExplainedAt(double factor)
        {
            Table data = Rows(count: 120)
                .Scalars("Y", Uniform(120).Select((u, row) => row % 2 == 0 ? u : 1 - u))
                .Scalars("W", Enumerable.Range(0, 120).Select(row => factor * (row % 2 == 0 ? 1 : 1e-4)));
            return Evaluate(
                Fit(name, data, Options(Y, X, Noise).With(options => options.ExampleWeightColumnName = "W")),
                Rows(seed: 2)
            ).ExplainedVariance;
        }

        Assert.InRange(ExplainedAt(1), 0.999, 1);
        Assert.All([1e30, 1e-25], factor => Assert.Equal(ExplainedAt(1), ExplainedAt(factor), 1e-5));
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void OneClassIsPredicted(string name)
    {
        Table data = Rows().Scalars("Flag", new bool[60]);
        Learner learner = Fit(name, data, Options(FrechetColumn.Category("Flag"), X), TaskKind.Binary);

        Assert.All(learner.Model.Transform(data).GetColumn<bool>("PredictedLabel"), Assert.False);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void VectorLabelsWithGapsAreLearnedWithoutShrinking(int slots)
    {
        var random = new Random(1);
        double[] LabelAt(double u) => [.. Enumerable.Range(0, slots).Select(slot => Math.Sin(slot + (2 * u)))];
        Table data = Rows(count: 100)
            .Vectors(
                "Y",
                Uniform(100)
                    .Select(u => Array.ConvertAll(LabelAt(u), value => random.Next(3) == 0 ? double.NaN : value))
            );

        Learner ridge = Fit(Learner.Ridge, data, Label("vector"), X);

        Assert.InRange(
            Evaluate(
                ridge,
                Rows(seed: 2).Vectors("Y", Uniform(60, 2).Select(LabelAt)),
                Label("vector")
            ).ExplainedVariance,
            0.99,
            1
        );
    }

    [Fact]
    public void AMissingValueCanBeTheSignal()
    {
        static Table Data(int seed) =>
            Rows(seed: seed)
                .Scalars("X", Uniform(60, seed).Select(u => u < 0.3 ? double.NaN : u))
                .Scalars("Y", Uniform(60, seed).Select(u => u < 0.3 ? 5 : u));

        Assert.InRange(Evaluate(Fit(Learner.Ridge, Data(1), Y, X), Data(2)).ExplainedVariance, 0.999, 1);
    }
}
