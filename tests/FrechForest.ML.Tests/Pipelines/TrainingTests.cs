using Microsoft.ML;

namespace FrechForest.ML.Tests.Pipelines;

public sealed class TrainingTests : ModelTest
{
    [Fact]
    public void TheSeedComesFromTheContextUnlessItIsSet()
    {
        Table data = Rows();
        FrechetForestTransformer Train(int context, int? seed) =>
            new MLContext(context)
                .Regression.Trainers.FrechetForest(Options(Y, X, Noise).With(options => options.Seed = seed))
                .Fit(data);

        Assert.Equal(Scores(Train(1, null), data), Scores(Train(1, null), data));
        Assert.NotEqual(Floats(Train(1, null).Transform(data)), Floats(Train(2, null).Transform(data)));
        Assert.Equal(Scores(Train(1, null), data), Scores(Train(2, Train(1, null).Seed), data));
    }

    [Fact]
    public void OptionsAreCopiedWhenTheTrainerIsMade()
    {
        List<FrechetColumn> features = [X];
        var options = Options(Y).With(options => options.Features = features);
        FrechetForestTrainer trainer = Context.Regression.Trainers.FrechetForest(options);
        options.NumberOfTrees = 1;
        features.Add(FrechetColumn.Scalar("Absent"));

        Assert.Equal(20, trainer.Fit(Rows()).NumberOfTrees);
    }

    [Fact]
    public void RowsWithNoLabelAreSkippedAndCountedInTheLog()
    {
        float[] xs = Kind.Floats(Uniform(30));
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.RawMessage);
        Table kept = new Table()
            .Scalars("X", xs.Where((_, row) => row % 3 > 0))
            .Scalars("Y", xs.Where((_, row) => row % 3 > 0));

        var model = Fit(
            new Table().Scalars("X", xs).Scalars("Y", xs.Select((x, row) => row % 3 > 0 ? x : float.NaN)),
            Y,
            X
        );

        Assert.Contains("Skipped 10 rows with no label.", log);
        Assert.Equal(Scores(Fit(kept, Y, X), kept), Scores(model, kept));
        Assert.Equal(xs.Select((_, row) => row % 3 == 0), Floats(model.OutOfBag.Predictions).Select(float.IsNaN));
    }

    [Fact]
    public void ALabelThatIsAlsoAFeatureIsWarnedOf()
    {
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.RawMessage);

        Fit(Rows(label: "timed-curve").Only("X", "Y", "YTime"), Label("timed-curve"), FrechetColumn.Curve("YTime"));
        Assert.DoesNotContain(log, line => line.Contains("is also a feature", StringComparison.Ordinal));
        Fit(Rows(label: "channels"), Label("channels"), FrechetColumn.Curve("Y2"));
        Assert.Contains(log, line => line.Contains("is also a feature", StringComparison.Ordinal));
        Fit(Rows().Scalars("{0}{", Uniform(60)), FrechetColumn.Scalar("{0}{"), FrechetColumn.Scalar("{0}{"));
        Assert.Contains(log, line => line.Contains("'{0}{' is also a feature", StringComparison.Ordinal));
    }

    [Fact]
    public void ProgressCountsEachTreeInOrder()
    {
        var (forest, tree) = (new List<FrechetProgress>(), new List<FrechetProgress>());

        Fit(
            Rows(),
            Options(Y, X).With(options => (options.Progress, options.NumberOfThreads) = (new Told(forest.Add), 3))
        );
        Context
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Y,
                    Features = [X],
                    NumberOfFolds = 4,
                    Progress = new Told(tree.Add),
                }
            )
            .Fit(Rows());

        Assert.Equal(Enumerable.Range(1, 20).Select(done => new FrechetProgress(done, 20)), forest);
        Assert.Equal(Enumerable.Range(1, 5).Select(done => new FrechetProgress(done, 5)), tree);
    }

    [Fact]
    public void WeightsGiveTheWeightedMeanAndTheWeightedClass()
    {
        Table data = new Table()
            .Scalars("X", [1f, 1f, 1f, 1f])
            .Scalars("Y", [0f, 0f, 10f, 1000f])
            .Scalars("Flag", [false, false, true, false])
            .Scalars("W", [1, 1, 6, 0]);

        Assert.Equal(7.5f, Floats(Context.Regression.Trainers.FrechetTree(Y, [X], "W").Fit(data).Transform(data))[0]);
        Assert.Equal(
            0.75f,
            Floats(
                Context.BinaryClassification.Trainers.FrechetTree("Flag", "X", "W").Fit(data).Transform(data),
                "Probability"
            )[0]
        );
    }

    [Fact]
    public void WeightsDecideWhichFeatureIsSplitOn()
    {
        // The label follows X in the even rows and Noise in the odd ones.
        Table data = Rows(count: 200);
        data.Scalars(
            "Y",
            Uniform(200).Zip(Uniform(200, 1001)).Select((pair, row) => row % 2 == 0 ? pair.First : pair.Second)
        );
        string RootFeature(int heavy) =>
            Context
                .Regression.Trainers.FrechetTree(Y, [X, Noise], "W")
                .Fit(data.Scalars("W", Enumerable.Range(0, 200).Select(row => row % 2 == heavy ? 100 : 1)))
                .Root.FeatureName;

        Assert.Equal(("X", "Noise"), (RootFeature(0), RootFeature(1)));
    }

    [Fact]
    public void OutOfBagFiguresAreTheWeightedErrorsOfItsPredictions()
    {
        double[] weights = Uniform(60, 9);
        var model = Fit(
            Rows().Scalars("W", weights),
            Options(Y, X, Noise).With(options => (options.ExampleWeightColumnName, options.NumberOfTrees) = ("W", 40))
        );
        float[] labels = Floats(model.OutOfBag.Predictions, "Y"),
            scores = Floats(model.OutOfBag.Predictions);
        double Mean(Func<int, double> value) =>
            weights.Select((weight, row) => weight * value(row)).Sum() / weights.Sum();
        double error = Mean(row => Math.Pow(labels[row] - scores[row], 2)),
            center = Mean(row => labels[row]);

        Assert.Equal(Floats(Rows(), "Y"), labels);
        Assert.Equal(error, model.OutOfBag.Error, 1e-7);
        Assert.Equal(
            1 - (error / Mean(row => Math.Pow(labels[row] - center, 2))),
            model.OutOfBag.ExplainedVariance,
            1e-6
        );
    }

    [Fact]
    public void TheErrorByTreeCountIsThatOfSmallerForests()
    {
        var curve = Fit(Rows(), Y, X, Noise).OutOfBag.ErrorByTreeCount;

        Assert.Equal((1, 20), (curve[0].NumberOfTrees, curve[^1].NumberOfTrees));
        Assert.All(curve, point =>
            Assert.Equal(
                Fit(
                    Rows(),
                    Options(Y, X, Noise).With(options => options.NumberOfTrees = point.NumberOfTrees)
                ).OutOfBag.Error,
                point.Error
            )
        );
    }

    [Fact]
    public void ImportanceIsTwiceTheVarianceThatAFeatureExplains()
    {
        var model = Fit(
            Rows(count: 600),
            Options(Y, X, Noise)
                .With(options =>
                    (options.ComputeImportance, options.FeaturesPerSplit, options.NumberOfTrees) = (true, 2, 40)
                )
        );
        var (signal, noise) = (model.FeatureImportance[0], model.FeatureImportance[1]);

        Assert.Equal(("X", "Noise"), (signal.Name, noise.Name));
        Assert.Equal(2.0 / 12, signal.Importance, 0.015);
        Assert.InRange(signal.StandardError, 1e-4, 0.005);
        Assert.Equal(0, noise.Importance, 0.001);
    }

    [Fact]
    public void FiguresThatWereNotComputedSaySo()
    {
        var model = Reload(Fit(Rows(), Options(Y, X).With(options => options.ComputeOutOfBag = false)));

        Assert.Empty(model.FeatureImportance);
        Refuses<InvalidOperationException>(() => model.OutOfBag, "ComputeOutOfBag");
        Refuses<ArgumentException>(() => model.WithOutputs(new() { RegionLevel = 0.9 }), "ComputeOutOfBag");
    }

    [Fact]
    public void TuningRanksOptionsThatReproduceTheirErrors()
    {
        Table data = Rows();
        var results = Context
            .Regression.Trainers.FrechetForest(Options(Y, X, Noise).With(options => options.Seed = null))
            .Tune(data, [1, 2], [1, 4], [1, 20]);

        Assert.Equal(3 * data.Count, data.Reads);
        Assert.Equal(
            9,
            results
                .DistinctBy(result =>
                    (
                        result.Options.FeaturesPerSplit,
                        result.Options.CandidatesPerFeature,
                        result.Options.MinimumExampleCountPerLeaf
                    )
                )
                .Count()
        );
        Assert.Equal(
            results.Select(result => Fit(data, result.Options).OutOfBag.Error).Order(),
            results.Select(result => result.OutOfBagError)
        );
        FrechetForestTrainer.Options bestOfGrid = results
            .First(result => result.Options.FeaturesPerSplit is not null)
            .Options;
        Assert.Equal((2, 1), (bestOfGrid.FeaturesPerSplit.Value, bestOfGrid.MinimumExampleCountPerLeaf.Value));
    }

    [Fact]
    public void TuningNeverDoesWorseThanTheTrainersOwnOptions()
    {
        double[] labels = Uniform(150);
        double[] Bump(double label, int row) =>
            [.. Uniform(300, 10 + row).Select((u, slot) => (3.5 * u) + (slot is >= 200 and < 215 ? 3 * label : 0))];
        Table data = new Table().Scalars("Y", labels).Vectors("X", labels.Select(Bump));
        var trainer = Context.Regression.Trainers.FrechetForest(Options(Y, Feature("curve")));
        var results = trainer.Tune(data, candidatesPerFeature: [1, 3]);

        Assert.Equal(trainer.Fit(data).OutOfBag.Error, results[0].OutOfBagError);
        Assert.True(results[1].OutOfBagError > results[0].OutOfBagError);
    }

    [Fact]
    public void ObjectLabelsAreEvaluatedInTheirOwnDistance()
    {
        Table scored = new Table()
            .Vectors<float>(
                "Y",
                [
                    [0, 0],
                    [4, 0],
                    [float.NaN, float.NaN],
                ]
            )
            .Vectors<float>(
                "Score",
                [
                    [0, 1],
                    [4, 1],
                    [9, 9],
                ]
            );
        FrechetMetrics asVectors = Context.Regression.EvaluateFrechet(scored, FrechetColumn.Vector("Y")),
            asCurves = Context.Regression.EvaluateFrechet(scored, FrechetColumn.Curve("Y"));

        Assert.Equal((1, 0.75, 2), (asVectors.Error, asVectors.ExplainedVariance, asVectors.RowCount));
        Assert.Equal((0.5, 0.75, 2), (asCurves.Error, asCurves.ExplainedVariance, asCurves.RowCount));
    }

    [Fact]
    public void CrossValidationOfObjectsHoldsEachRowOutOnce()
    {
        Table data = Rows(label: "timed-curve");
        var folds = Context.Regression.CrossValidateFrechet(
            data,
            Context.Regression.Trainers.FrechetForest(Label("timed-curve"), [X], 10),
            Label("timed-curve"),
            3
        );

        Assert.Equal(Floats(data, "X").Order(), folds.SelectMany(fold => Floats(fold.ScoredHoldOutSet, "X")).Order());
        Assert.All(folds, fold =>
        {
            Assert.InRange(fold.Metrics.ExplainedVariance, 0.85, 1);
            Assert.Equal(60 - fold.Metrics.RowCount, ((FrechetForestTransformer)fold.Model).GetTree(0).RowCount);
        });
    }
}
