using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Tests;

/// <summary>What the tests of gaps, stretches and drift share.</summary>
public abstract class CurveTest : ModelTest
{
    internal static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    internal static double[] Series(int count, Func<int, double> value) =>
        [.. Enumerable.Range(0, count).Select(value)];

    /// <summary>A list that grows with each warning of a context.</summary>
    internal static List<string> WarningsOf(MLContext context)
    {
        List<string> warnings = [];
        context.Log += (_, entry) =>
        {
            lock (warnings)
            {
                if (entry.Kind == ChannelMessageKind.Warning)
                    warnings.Add(entry.RawMessage);
            }
        };
        return warnings;
    }

    internal static void Says(string message, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));

    internal double Explained(ITransformer model, IDataView data, FrechetColumn label) =>
        Context.Regression.EvaluateFrechet(model.Transform(data), label).ExplainedVariance;
}
