using FrechForest.Spaces;

namespace FrechForest.ML.Tests;

/// <summary>A user's space on numbers, whose answers a test can watch and spoil.</summary>
[FrechetSpace]
internal sealed class Scripted : IMetricSpace<float[]>
{
    internal Func<float, float, double> Answer { get; set; } = (a, b) => Math.Abs(a - b);

    public double Distance(float[] a, float[] b) => Answer(a[0], b[0]);
}
