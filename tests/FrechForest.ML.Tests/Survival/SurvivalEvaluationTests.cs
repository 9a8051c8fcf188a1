using Microsoft.ML;

namespace FrechForest.ML.Tests.Survival;

public sealed class SurvivalEvaluationTests : SurvivalTest
{
    [Fact]
    public void ALabelWithAnotherLandmarkOrALaterEndDrawsAWarning()
    {
        FrechetColumn label = Outcome.After(0.5).Until(2);
        IDataView scored = Fit(Cohort(), label, X).Transform(Cohort());
        List<string> warnings = Warnings();
        string[] WarningsFor(FrechetColumn judged)
        {
            warnings.Clear();
            Context.Regression.EvaluateFrechet(scored, judged);
            return [.. warnings];
        }

        Assert.Empty(WarningsFor(label));
        Assert.Empty(WarningsFor(label.Until(1)));
        Assert.Contains("from time 0, but", Assert.Single(WarningsFor(Outcome.Until(2))));
        Assert.Contains("reached 0.5", Assert.Single(WarningsFor(label.After(1))));
        Assert.Contains("past 2", Assert.Single(WarningsFor(Outcome.After(0.5))));
    }

    [Fact]
    public void TheBrierScoreWeighsRowsByTheirChanceOfNotBeingCensored()
    {
        // The predicted survival is 3/4 from time 1 and 3/8 from time 3. A third of those at risk are censored at 2.
        Table data = Alike([1f, 2, 3, 4], [true, false, true, false])
            .Ragged("At", Enumerable.Repeat<float[]>([1.5f, 3.5f], 4));
        double early = ((0.75 * 0.75) + (3 * 0.25 * 0.25)) / 4;
        double late = ((0.375 * 0.375) + (1.5 * 0.375 * 0.375) + (1.5 * 0.625 * 0.625)) / 4;

        FrechetMetrics chosen = Context.Regression.EvaluateFrechet(
            Pooled(data, Outcome, "At").Transform(data),
            Outcome
        );
        FrechetMetrics even = Context.Regression.EvaluateFrechet(
            Pooled(data, Outcome).Transform(data),
            Outcome.Until(3.5)
        );

        Assert.Equal([1.5, 3.5], chosen.Survival.BrierScores.Select(point => point.Time));
        AssertClose([early, late], chosen.Survival.BrierScores.Select(point => (float)point.Score));
        Assert.Equal(((1.5 * early) + (2 * late)) / 3.5, chosen.Survival.IntegratedBrierScore, 9);
        Assert.Equal((100, 3.5), (even.Survival.BrierScores.Count, even.Survival.BrierScores[^1].Time));
        Assert.Equal(((57 * early) + (15 * late)) / 100, even.Error, 9);
        Assert.Equal(0, even.ExplainedVariance, 9);
        Assert.Equal(0.5, even.Survival.Concordance);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, "Death")]
    public void OutOfBagFiguresAreThoseOfTheOutOfBagPredictions(bool competing, string? prefix)
    {
        FrechetColumn label = Outcome.After(0.1).Until(1.5);
        FrechetForestTrainer.Options options = Options(label, X, Noise);
        (options.NumberOfTrees, options.Outputs) = (40, new() { ColumnPrefix = prefix });
        FrechetOutOfBag outOfBag = Fit(Cohort(competing: competing), options).OutOfBag;

        FrechetMetrics metrics = Context.Regression.EvaluateFrechet(
            outOfBag.Predictions,
            label,
            prefix + "Score",
            prefix + "ScoreTimes"
        );

        Assert.Equal(outOfBag.RowCount, metrics.RowCount);
        Assert.Equal(outOfBag.Error, metrics.Error, 1e-6);
        Assert.Equal(outOfBag.ExplainedVariance, metrics.ExplainedVariance, 1e-6);
        Assert.Equal(competing ? 2 : 1, metrics.Survival.Causes.Count);
        Assert.All(
            outOfBag.Survival.Causes.Append(outOfBag.Survival).Zip(metrics.Survival.Causes.Append(metrics.Survival)),
            pair =>
            {
                Assert.Equal(pair.First.Concordance, pair.Second.Concordance, 1e-3);
                Assert.Equal(pair.First.IntegratedBrierScore, pair.Second.IntegratedBrierScore, 1e-6);
            }
        );
    }

    [Fact]
    public void OutOfBagCrossValidationAndATestSetAgree()
    {
        FrechetColumn label = Outcome.Until(2);
        FrechetForestTrainer trainer = Context.Regression.Trainers.FrechetForest(
            Options(label, X, Noise).With(options => options.NumberOfTrees = 50)
        );
        FrechetForestTransformer model = trainer.Fit(Cohort(600));

        FrechetMetrics test = Context.Regression.EvaluateFrechet(model.Transform(Cohort(1000, seed: 2)), label);
        var folds = Context.Regression.CrossValidateFrechet(Cohort(600), trainer, label, numberOfFolds: 3);

        Assert.InRange(test.Survival.Concordance, 0.72, 0.8);
        Assert.Equal(test.Survival.Concordance, model.OutOfBag.Survival.Concordance, 0.04);
        Assert.Equal(test.Survival.Concordance, folds.Average(fold => fold.Metrics.Survival.Concordance), 0.04);
        Assert.Equal(test.Error, model.OutOfBag.Error, 0.02);
        Assert.Equal(test.Error, folds.Average(fold => fold.Metrics.Error), 0.02);
        Assert.Null(Fit(Rows(), Y, X).OutOfBag.Survival);
    }

    [Fact]
    public void ASamplingKeyKeepsASubjectsCopiesFromPredictingEachOther()
    {
        Table subjects = Cohort(80);
        Table copies = new Table().Scalars("Id", Enumerable.Range(0, 640).Select(row => row / 8));
        foreach (string name in new[] { "Z", "Time", "Event" })
            copies.Scalars(name, Floats(subjects, name).SelectMany(value => Enumerable.Repeat(value, 8)));
        double ConcordanceWith(string key) =>
            Fit(
                copies,
                Options(Outcome, FrechetColumn.Scalar("Z")).With(options => options.SamplingKeyColumnName = key)
            ).OutOfBag.Survival.Concordance;

        Assert.InRange(ConcordanceWith(null), 0.7, 1);
        Assert.InRange(ConcordanceWith("Id"), 0, 0.6);
    }

    [Fact]
    public void AFoldMayLackEventsOrHoldACauseThatTrainingLacked()
    {
        Table data = Alike([1f, 2, 3, 4, 5, 6], [1, 1, 2, 0, 0, 0]).Scalars("Id", [0, 1, 2, 3, 4, 5]);

        var folds = Context.Regression.CrossValidateFrechet(
            data,
            Context.Regression.Trainers.FrechetForest(Options(Outcome, X)),
            Outcome,
            6,
            "Id"
        );

        Assert.All(folds, fold => Assert.InRange(fold.Metrics.Error, 0, 1));
        Assert.All(folds, fold => Assert.Equal(double.NaN, fold.Metrics.Survival.Concordance));
    }

    [Fact]
    public void ScoredDataThatCannotBeJudgedIsRefused()
    {
        Table training = Alike([1f, 2, 3], [1, 1, 0])
            .Ragged<float>(
                "At",
                [
                    [1, 2],
                    [1, 2],
                    [1, 3],
                ]
            );
        FrechetMetrics Evaluate(Table test, string times = null) =>
            Context.Regression.EvaluateFrechet(Pooled(training, Outcome, times).Transform(test), Outcome);

        Refuses<InvalidDataException>(() => Evaluate(Alike([1f, 2], [0, 0])), "'Event' has no event");
        Refuses<InvalidDataException>(() => Evaluate(Alike([1f, 2], [1, 2])), "event code 2", "unknown to the model");
        Refuses<InvalidDataException>(() => Evaluate(training, "At"), "row 2", "different times");
        Refuses<ArgumentException>(
            () => Context.Regression.EvaluateFrechet(training.Scalars("Score", [1f, 2, 3]), Outcome),
            "'Survival' was not found"
        );
    }
}
