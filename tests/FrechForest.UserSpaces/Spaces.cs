using FrechForest.Spaces;

namespace FrechForest.UserSpaces;

/// <summary>The number of positions at which two texts differ. It has no mean.</summary>
[FrechetSpace]
public sealed class Mismatches : IMetricSpace<string>
{
    public double Distance(string a, string b)
    {
        int shared = Math.Min(a.Length, b.Length),
            differing = Math.Abs(a.Length - b.Length);
        for (int i = 0; i < shared; i++)
            differing += a[i] == b[i] ? 0 : 1;
        return differing;
    }
}

/// <summary>A space with a setting, which a saved model must keep, and no mean.</summary>
[FrechetSpace]
public sealed class Minkowski(double power) : IMetricSpace<float[]>
{
    public double Power => power;

    public double Distance(float[] a, float[] b) =>
        Math.Pow(a.Zip(b, (x, y) => Math.Pow(Math.Abs(x - y), power)).Sum(), 1 / power);
}

/// <summary>A space with a mean.</summary>
[FrechetSpace]
public sealed class Straight : IMeanSpace<double[]>
{
    public double Distance(double[] a, double[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());

    public double[] Mean(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights = null) =>
        [
            .. Enumerable
                .Range(0, items.Min(item => item.Length))
                .Select(slot => items.Select((item, i) => item[slot] * (weights?[i] ?? (1.0 / items.Count))).Sum()),
        ];
}
