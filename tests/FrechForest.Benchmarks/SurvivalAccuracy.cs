using System.Globalization;
using FrechForest.ML;
using FrechForest.Spaces.Survival;
using FrechForest.Testing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>
/// The survival tasks with default options, beside the published figures of Cox regression and ranger. As for those,
/// the Brier score takes the chance of censoring from the training folds.
/// </summary>
internal static class SurvivalAccuracy
{
    private const int Seeds = 5;

    public static void Print()
    {
        string[][] lines =
        [
            .. File.ReadLines(Repository.DataFile("survival/baselines.csv")).Select(line => line.Split(',')),
        ];
        Baseline[] baselines = [.. lines.Skip(1).Select(cells => new Baseline(lines[0], cells))];
        PrintLearner("forest", baselines, (features, seed) =>
            new MLContext(seed).Regression.Trainers.FrechetForest(SurvivalTask.Label, features)
        );
        PrintLearner("ensemble", baselines, (features, seed) =>
            new MLContext(seed).Regression.Trainers.FrechetEnsemble(SurvivalTask.Label, features)
        );
    }

    private static void PrintLearner(
        string learner,
        Baseline[] baselines,
        Func<FrechetColumn[], int, IEstimator<ITransformer>> trainer
    )
    {
        Scores[] ours = Array.ConvertAll(baselines, baseline =>
        {
            var task = SurvivalTask.Read(baseline.Name);
            return Scores.Mean(
                from seed in Enumerable.Range(1, Seeds)
                from fold in Enumerable.Range(0, SurvivalTask.Folds)
                select Judge(trainer(task.Features, seed), task, fold, baseline)
            );
        });
        void Row(string task, Scores own, Scores cox, Scores ranger, bool isJudged) =>
            Measure.Row(
                $"{task}, {learner}: concordance / integrated Brier score",
                $"{own}",
                $"Cox {cox}; ranger {ranger}",
                $"{own.Concordance - ranger.Concordance:+0.000;-0.000} / "
                    + $"{(own.Brier / ranger.Brier) - 1:+0.0%;-0.0%} on ranger"
            );
        foreach (var (baseline, own) in baselines.Zip(ours))
            Row(
                $"{baseline.Name}, cause {baseline.Cause}",
                own,
                baseline.Of("cox"),
                baseline.Of("ranger"),
                isJudged: false
            );
        Scores MeanOf(string peer) => Scores.Mean(baselines.Select(baseline => baseline.Of(peer)));
        Row("Survival tasks, mean", Scores.Mean(ours), MeanOf("cox"), MeanOf("ranger"), isJudged: true);
    }

    private static Scores Judge(IEstimator<ITransformer> trainer, SurvivalTask task, int fold, Baseline baseline)
    {
        static Outcome[] OutcomesOf(SurvivalTask part) =>
            Array.ConvertAll(part.Subjects, subject => new Outcome(subject.Time, subject.Event));
        SurvivalTask training = task.Where(subject => subject.Fold != fold),
            test = task.Where(subject => subject.Fold == fold);
        IDataView scored = trainer.Fit(training.Load()).Transform(test.Load());
        FrechetSurvivalMetrics metrics = Workloads
            .Context.Regression.EvaluateFrechet(scored, SurvivalTask.Label)
            .Survival!;

        var brier = new BrierScore(
            OutcomesOf(training),
            0,
            BrierScore.DefaultTimes(OutcomesOf(training), 0, baseline.Horizon)
        );
        double[] times = [.. scored.GetColumn<float[]>("ScoreTimes").First().Select(time => (double)time)];
        var sums = new double[brier.Times.Length];
        foreach (var (outcome, incidences) in OutcomesOf(test).Zip(scored.GetColumn<float[]>("CumulativeIncidence")))
        {
            float[] own = incidences.Chunk(times.Length).ElementAt(baseline.Cause - 1);
            double At(double time) => SurvivalCurves.CountUpTo(times, time) is > 0 and int steps ? own[steps - 1] : 0;
            brier.Add(sums, outcome, 1.0 / test.Subjects.Length, baseline.Cause, Array.ConvertAll(brier.Times, At));
        }

        return new Scores(metrics.Causes[baseline.Cause - 1].Concordance, brier.Integrate(sums));
    }

    private sealed record Scores(double Concordance, double Brier)
    {
        public static Scores Mean(IEnumerable<Scores> runs)
        {
            Scores[] all = [.. runs];
            return new(all.Average(run => run.Concordance), all.Average(run => run.Brier));
        }

        public override string ToString() => $"{Concordance:F3} / {Brier:F4}";
    }

    private sealed record Baseline(string[] Header, string[] Cells)
    {
        public string Name => Cells[0];

        public int Cause => (int)Number("cause");

        public double Horizon => Number("horizon");

        public Scores Of(string peer) => new(Number($"c_{peer}"), Number($"ibs_{peer}"));

        private double Number(string column) =>
            double.Parse(Cells[Array.IndexOf(Header, column)], CultureInfo.InvariantCulture);
    }
}
