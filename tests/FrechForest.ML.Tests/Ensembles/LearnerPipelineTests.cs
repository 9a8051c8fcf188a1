using FrechForest.ML.Tests.HeldOut;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Ensembles;

/// <summary>What surrounds a ridge and an ensemble: catalogs, threads, progress, shards and refusals.</summary>
public sealed class LearnerPipelineTests : LearnerTest
{
    [Fact]
    public void EveryCatalogHasEveryOverload()
    {
        Table data = Rows()
            .Scalars("Flag", Uniform(60).Select(u => u > 0.5))
            .Keys("Key", 3, Uniform(60).Select(u => 1 + (uint)(3 * u)));
        var (flag, key) = (FrechetColumn.Category("Flag"), FrechetColumn.Category("Key"));
        IEstimator<ITransformer>[] trainers =
        [
            Context.Regression.Trainers.FrechetRidge(Y, [X]),
            Context.Regression.Trainers.FrechetRidge("Y", "X"),
            Context.Regression.Trainers.FrechetEnsemble(Y, [X], numberOfTrees: 20),
            Context.Regression.Trainers.FrechetEnsemble("Y", "X", numberOfTrees: 20),
            Context.BinaryClassification.Trainers.FrechetRidge(flag, [X]),
            Context.BinaryClassification.Trainers.FrechetRidge("Flag", "X"),
            Context.BinaryClassification.Trainers.FrechetEnsemble(flag, [X], numberOfTrees: 20),
            Context.BinaryClassification.Trainers.FrechetEnsemble("Flag", "X", numberOfTrees: 20),
            Context.MulticlassClassification.Trainers.FrechetRidge(key, [X]),
            Context.MulticlassClassification.Trainers.FrechetRidge("Key", "X"),
            Context.MulticlassClassification.Trainers.FrechetEnsemble(key, [X], numberOfTrees: 20),
            Context.MulticlassClassification.Trainers.FrechetEnsemble("Key", "X", numberOfTrees: 20),
        ];

        Assert.All(trainers, trainer =>
        {
            // A chain checks the promised columns before it fits.
            var learner = Learner.Of(trainer.Append(Context.Transforms.CopyColumns("Copy", "Score")).Fit(data).First());
            Assert.InRange(learner.OutOfBag.ExplainedVariance, 0.8, 1);
            Assert.Equal(
                1,
                learner.Blend.Forest + learner.Blend.Linear + learner.Blend.Kernel + learner.Blend.Patterns,
                1e-9
            );
        });
    }

    [Theory]
    [InlineData(Learner.Ridge, 50)]
    [InlineData(Learner.Ensemble, 900)]
    public void TheModelIsTheSameOnAnyNumberOfThreads(string name, int count)
    {
        Table data = Rows(count < 100 ? "curve" : "vector", "vector", count);
        byte[] BytesOn(int threads) =>
            Payload.Of(
                Fit(
                    name,
                    data,
                    Options(Label("vector"), Feature(count < 100 ? "curve" : "vector"), Noise)
                        .With(options => (options.NumberOfThreads, options.ComputeImportance) = (threads, count < 100))
                ).Model
            );

        Assert.Equal(BytesOn(1), BytesOn(3));
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ARowScoresTheSameAloneInABatchAndOnManyThreads(string name)
    {
        var draws = new Draws(80, 1);
        Row[] rows = draws.Of(_ => new Row { X = [.. draws.Normal().Take(20).Select(value => (float)value)] });
        Array.ForEach(rows, row => row.Y = row.X.Max());
        IDataView data = Context.Data.LoadFromEnumerable(rows);
        FrechetTransformer model = Fit(name, data, Y, Feature("curve")).Model;
        float[] batch = Floats(model.Transform(data));

        Parallel.For(0, 4, _ =>
        {
            using var engine = Context.Model.CreatePredictionEngine<Row, Scored>(model);
            Assert.Equal(batch.Reverse(), rows.Reverse().Select(row => engine.Predict(row).Score));
        });
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void ProgressCountsToItsTotalAndCancellationStopsAtAnyStep(string name)
    {
        var reports = new List<FrechetProgress>();
        Fit(
            name,
            Rows("curve"),
            Options(Y, Feature("curve")).With(options => options.Progress = new Told(reports.Add))
        );
        Assert.Equal(Enumerable.Range(1, reports[0].TotalTrees), reports.Select(report => report.CompletedTrees));

        foreach (int step in reports.TakeLast(5).Select(report => report.CompletedTrees))
        {
            using var source = new CancellationTokenSource();
            int last = 0;
            var progress = new Told(report =>
            {
                if ((last = report.CompletedTrees) == step)
                    source.Cancel();
            });
            var options = Options(Y, Feature("curve"))
                .With(options => (options.Progress, options.CancellationToken) = (progress, source.Token));
            Assert.ThrowsAny<OperationCanceledException>(() => Fit(name, Rows("curve"), options));
            Assert.Equal(step, last);
        }
    }

    [Fact]
    public void MergedShardsGiveTheEnsembleOfOneRun()
    {
        Table data = Rows("curve");
        FrechetForestTransformer Shard(int first) =>
            Reload(
                Fit(
                    data,
                    Options(Y, Feature("curve"))
                        .With(options => (options.FirstTreeIndex, options.NumberOfTrees) = (first, 10))
                )
            );
        var trainer = (FrechetEnsembleTrainer)Learner.Trainer(Context, Learner.Ensemble, Options(Y, Feature("curve")));
        var forest = FrechetForestTransformer.Merge(Shard(10), Shard(0));

        Assert.Equal(Payload.Of(trainer.Fit(data)), Payload.Of(trainer.Fit(data, forest)));
        Assert.Equal(Scores(forest, data), Scores(trainer.Fit(data).Forest, data));
        Refuses<ArgumentException>(() => trainer.Fit(Rows("curve", seed: 2), forest), "other rows");
        Refuses<ArgumentException>(
            () => trainer.Fit(data, Fit(data, Options(Y, Feature("frechet")))),
            "Features differ"
        );
        Refuses<ArgumentException>(
            () =>
                trainer.Fit(
                    data,
                    Fit(data, Options(Y, Feature("curve")).With(options => options.ComputeOutOfBag = false))
                ),
            "ComputeOutOfBag"
        );
    }

    [Fact]
    public void AnEnsembleHasItsForestsNeighborsEvenWhenTheForestHasNoShare()
    {
        var outputs = new FrechetOutputOptions { NumberOfNeighbors = 3 };
        var ensemble = (FrechetEnsembleTransformer)Fit(Learner.Ensemble, Rows(), Y, X).Model;

        Assert.Equal(0, ensemble.Blend.Forest);
        Assert.Equal(
            Scores(ensemble.Forest.WithOutputs(outputs), Rows(seed: 2))["NeighborRows"],
            Scores(ensemble.WithOutputs(outputs), Rows(seed: 2))["NeighborRows"]
        );
    }

    [Fact]
    public void ARidgeRefusesWhatNeedsTrees()
    {
        var outputs = new FrechetOutputOptions { NumberOfNeighbors = 3 };

        Refuses<ArgumentException>(
            () => Fit(Learner.Ridge, Rows(), Options(Y, X).With(options => options.MaximumDepth = 3)),
            "MaximumDepth",
            "needs trees"
        );
        Refuses<ArgumentException>(
            () => Fit(Learner.Ridge, Rows(), Options(Y, X).With(options => options.Outputs = outputs)),
            "NumberOfNeighbors"
        );
        Refuses<ArgumentException>(() => Fit(Learner.Ridge, Rows(), Y, X).WithOutputs(outputs), "NumberOfNeighbors");
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void BadInputIsRefusedWithItsColumn(string name)
    {
        Table infinite = Rows().Scalars("X", Uniform(60).Select((u, row) => row == 4 ? double.PositiveInfinity : u));

        Refuses<ArgumentException>(() => Fit(name, Rows(), Y, FrechetColumn.Scalar("Z")), "'Z'");
        Refuses<InvalidDataException>(() => Fit(name, infinite, Y, X), "'X'", "infinite");
        Refuses<InvalidDataException>(
            () => Floats(Fit(name, Rows("double"), Y, X).Model.Transform(infinite)),
            "'X'",
            "infinite"
        );
        Refuses<InvalidDataException>(() => Fit(name, Rows(count: 0), Y, X), "no usable rows");
    }

    private sealed class Row
    {
        public float[] X { get; set; }

        public float Y { get; set; }
    }

    private sealed class Scored
    {
        public float Score { get; set; }
    }
}
