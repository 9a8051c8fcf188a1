using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>The mean squared error over all observed points, whichever curve they belong to.</summary>
public static class PooledError
{
    /// <summary>
    /// Compares <c>Score</c> with the label slot by slot. An observed point without a prediction makes the result NaN.
    /// </summary>
    public static double Of(IDataView scored, string labelColumnName) =>
        Of(scored.GetColumn<float[]>(labelColumnName), scored.GetColumn<float[]>("Score"));

    public static double Of(IEnumerable<float[]> labels, IEnumerable<float[]> predictions) =>
        labels
            .Zip(predictions)
            .SelectMany(row =>
                row.First.Length == row.Second.Length
                    ? row.First.Zip(row.Second)
                    : throw new ArgumentException("A prediction does not have its label's slots.", nameof(predictions))
            )
            .Where(point => !float.IsNaN(point.First))
            .Average(point => Math.Pow((double)point.First - point.Second, 2));
}
