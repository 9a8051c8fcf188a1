using Microsoft.ML;

namespace FrechForest.ML.Tests.Survival;

public sealed class SurvivalLearnerTests : SurvivalTest
{
    [Theory]
    [InlineData(Learner.Ridge, false)]
    [InlineData(Learner.Ensemble, true)]
    public void ARidgeOrAnEnsembleFindsTheTrueCurves(string name, bool competing)
    {
        Table test = Cohort(100, seed: 2).Ragged("At", Enumerable.Repeat<float[]>([1], 100));
        FrechetForestTrainer.Options options = Options(Outcome, X, FrechetColumn.Scalar("Z"), Noise);
        options.Outputs = new() { TimeColumnName = "At" };
        FrechetTransformer model = Learner.Trainer(Context, name, options).Fit(Cohort(400, competing: competing));

        float[][] incidences = Vectors(model.Transform(test), "CumulativeIncidence");

        double Truth(float x, float z)
        {
            double total = HazardAt(x) + (competing ? HazardAt(z) : 0);
            return HazardAt(x) / total * (1 - Math.Exp(-total));
        }

        IEnumerable<double> truths = Floats(test, "X").Zip(Floats(test, "Z"), Truth);
        Assert.InRange(truths.Zip(incidences, (truth, row) => Math.Abs(truth - row[0])).Average(), 0, 0.07);
        Assert.Equal(Scores(model, test), Scores(Load(Save(model)), test));
        Assert.Equal(
            Learner.Of(model).OutOfBag.Survival.BrierScores,
            Learner.Of(Load(Save(model))).OutOfBag.Survival.BrierScores
        );
    }

    /// <summary>
    /// Each pseudo-value depends a little on the other rows' outcomes, which must not flatter a ridge.
    /// </summary>
    [Theory]
    [InlineData(Learner.Ridge)]
    [InlineData(Learner.Ensemble)]
    public void HeldOutFiguresFindNothingInNoise(string name)
    {
        FrechetOutOfBag[] runs =
        [
            .. Enumerable
                .Range(1, 6)
                .Select(seed =>
                    Learner.Of(Learner.Trainer(Context, name, Options(Outcome, Noise)).Fit(Cohort(80, seed))).OutOfBag
                ),
        ];

        Assert.InRange(runs.Average(run => run.ExplainedVariance), -0.15, 0.01);
    }

    [Theory]
    [InlineData(Learner.Ridge, 1)]
    [InlineData(Learner.Ensemble, 3)]
    public void AFewRowsWithOneEventTimeGiveValidCurves(string name, int rows)
    {
        Table data = Alike([.. Enumerable.Repeat(2f, rows)], [.. Enumerable.Repeat(true, rows)]);

        IDataView scored = Learner.Trainer(Context, name, Options(Outcome, X)).Fit(data).Transform(data);

        Assert.InRange(Assert.Single(Vectors(scored, "Survival")[0]), 0, 0.05);
    }

    [Fact]
    public void TuningChoosesLargeLeavesForNoise()
    {
        FrechetForestTrainer trainer = Context.Regression.Trainers.FrechetForest(Options(Outcome, Noise));

        FrechetTuningResult best = trainer.Tune(
            Cohort(),
            candidatesPerFeature: [1],
            minimumExampleCountPerLeaf: [1, 60]
        )[0];

        Assert.Equal(60, best.Options.MinimumExampleCountPerLeaf);
    }
}
