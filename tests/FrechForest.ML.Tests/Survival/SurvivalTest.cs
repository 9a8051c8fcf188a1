using Microsoft.ML;

namespace FrechForest.ML.Tests.Survival;

/// <summary>What the tests of survival share. The label's columns are "Time" and "Event".</summary>
public abstract class SurvivalTest : ModelTest
{
    internal static FrechetColumn Outcome => FrechetColumn.Survival("Time", "Event");

    /// <summary>
    /// The hazard of cause 1 rises with X, and that of cause 2, if there is one, with Z. Censoring is uniform up to 3.
    /// </summary>
    internal static Table Cohort(int count = 200, int seed = 1, bool competing = false)
    {
        double[] x = Uniform(count, seed),
            z = Uniform(count, seed + 100);
        var random = new Random(seed + 200);
        (float Time, float Event) Draw(int row)
        {
            double[] times =
            [
                3 * random.NextDouble(),
                -Math.Log(random.NextDouble()) / HazardAt(x[row]),
                competing ? -Math.Log(random.NextDouble()) / HazardAt(z[row]) : double.PositiveInfinity,
            ];
            return ((float)times.Min(), Array.IndexOf(times, times.Min()));
        }

        (float Time, float Event)[] outcomes = [.. Enumerable.Range(0, count).Select(Draw)];
        return new Table()
            .Scalars("X", x.Select(value => (float)value))
            .Scalars("Z", z.Select(value => (float)value))
            .Scalars("Noise", Uniform(count, seed + 300))
            .Scalars("Time", outcomes.Select(outcome => outcome.Time))
            .Scalars("Event", outcomes.Select(outcome => outcome.Event));
    }

    internal static double HazardAt(double x) => Math.Exp((4 * x) - 2.3);

    /// <summary>Rows that no feature tells apart.</summary>
    internal static Table Alike<TTime, TEvent>(TTime[] times, TEvent[] events) =>
        new Table().Scalars("Time", times).Scalars("Event", events).Scalars("X", times.Select(_ => 1f));

    /// <summary>A tree of one leaf, which predicts the estimate from all rows.</summary>
    internal FrechetTreeTransformer Pooled(
        IDataView data,
        FrechetColumn label,
        string timesColumn = null,
        string weights = null
    ) =>
        Context
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = label,
                    Features = [X],
                    Pruning = FrechetPruning.None,
                    ExampleWeightColumnName = weights,
                    Outputs = new() { TimeColumnName = timesColumn },
                }
            )
            .Fit(data);

    internal List<string> Warnings()
    {
        List<string> warnings = [];
        Context.Log += (_, entry) =>
        {
            if (entry.Kind == Microsoft.ML.Runtime.ChannelMessageKind.Warning)
                warnings.Add(entry.RawMessage);
        };
        return warnings;
    }

    internal static void AssertClose(double[] expected, IEnumerable<float> actual) =>
        Assert.Equal(expected, actual.Select(value => (double)value), (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-6);
}
