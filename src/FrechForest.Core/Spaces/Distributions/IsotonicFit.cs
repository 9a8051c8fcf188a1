using FrechForest.Numerics;

namespace FrechForest.Spaces.Distributions;

/// <summary>The nearest sequence that never decreases, by pooling adjacent violators.</summary>
internal static class IsotonicFit
{
    public static double[] Of(double[] values, double[] weights)
    {
        var pools = new Stack<(double Mean, double Weight, int Count)>();
        for (int i = 0; i < values.Length; i++)
        {
            var (mean, weight, count) = (values[i], weights[i], 1);
            while (pools.TryPeek(out var before) && before.Mean > mean)
            {
                pools.Pop();
                mean = Segment.At(mean, before.Mean, before.Weight / (weight + before.Weight));
                (weight, count) = (weight + before.Weight, count + before.Count);
            }

            pools.Push((mean, weight, count));
        }

        return [.. pools.Reverse().SelectMany(pool => Enumerable.Repeat(pool.Mean, pool.Count))];
    }
}
