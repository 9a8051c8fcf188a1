using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Elastic;

namespace FrechForest.Core.Tests.Curves;

/// <summary>The elastic distances straight from their definition, with a full table and no tricks.</summary>
internal static class PlainElastic
{
    public static double Cost(double[][] a, double[][] b, ElasticRule rule)
    {
        int band = Math.Max(rule.Band, Math.Abs(a.Length - b.Length));
        var table = new double[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0 || Math.Abs(i - j) > band)
                {
                    table[i, j] = i + j == 0 ? 0 : double.PositiveInfinity;
                    continue;
                }

                double squared = a[i - 1].Zip(b[j - 1], (x, y) => (x - y) * (x - y)).Sum();
                double before = Math.Min(table[i - 1, j - 1], Math.Min(table[i - 1, j], table[i, j - 1]));
                table[i, j] =
                    rule.Cost == PathCost.Maximum
                        ? Math.Max(before, squared)
                        : before + (rule.Cost == PathCost.Sum ? Math.Sqrt(squared) : squared);
            }
        }

        return table[a.Length, b.Length];
    }

    public static double[][] Points(Curve curve, double timeScale) =>
        [
            .. curve.Times.Select(
                (time, i) =>
                    (double[])[time * timeScale, .. curve.Values.Skip(i * curve.Dimensions).Take(curve.Dimensions)]
            ),
        ];

    public static double[][] Points(float[] series, int channels) =>
        [.. series.Select(value => (double)value).Chunk(channels)];
}
