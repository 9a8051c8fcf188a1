using System.Globalization;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Custom;

/// <summary>A user's space, with its answers checked. Its own exceptions pass through.</summary>
internal class CheckedSpace<T>(IMetricSpace<T> space, string column) : IMetricSpace<T>
    where T : class
{
    protected string Column => column;

    public static IMetricSpace<T> Around(IMetricSpace<T> space, string column) =>
        space is IMeanSpace<T> withMean ? new WithMean(withMean, column) : new CheckedSpace<T>(space, column);

    public double Distance(T a, T b)
    {
        FitCancellation.ThrowIfRequested();
        double distance = space.Distance(a, b);
        return distance is >= 0 and <= Limits.Magnitude
            ? distance
            : throw new InvalidAnswerException(
                column,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the distance of {space.GetType().Name} is {distance}, but must be a number from 0 to 3.4e38"
                ),
                [a, b]
            );
    }

    private sealed class WithMean(IMeanSpace<T> withMean, string column)
        : CheckedSpace<T>(withMean, column),
            IMeanSpace<T>
    {
        public T Mean(IReadOnlyList<T> items, IReadOnlyList<double>? weights = null)
        {
            FitCancellation.ThrowIfRequested();
            T? mean = withMean.Mean(items, Weights.Normalize(items, weights));
            return
                mean is null
                || (mean is float[] floats && !Array.TrueForAll(floats, float.IsFinite))
                || (mean is double[] doubles && !Array.TrueForAll(doubles, value => float.IsFinite((float)value)))
                ? throw new InvalidAnswerException(
                    Column,
                    $"the mean of {withMean.GetType().Name} is null or not finite",
                    [items[0]]
                )
                : mean;
        }
    }
}
