using FrechForest.ML;
using FrechForest.ML.Samples;
using FrechForest.Spaces;
using FrechForest.Testing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>Handwritten digits: the first 2,000 train, and the last 1,000 test.</summary>
internal static class DigitAccuracy
{
    private const int TrainingRows = 2000;

    private static readonly int[] Seeds = [101, 102, 103];

    public static void Print()
    {
        Digit[] digits = [.. Mnist.ReadInOrder(Repository.DataFolder).Select(row => new Digit(row.Digit, row.Pixels))];
        double[] inViews = [.. Seeds.Select(seed => Accuracy(digits, ImageMetric.Euclidean, seed))];
        double[] whole = [.. Seeds.Select(seed => Accuracy(digits, ImageMetric.WholeImage, seed))];
        Measure.Row(
            $"Digits, the forest's accuracy, {Seeds.Length} seeds",
            Measure.Spread(inViews, "F3"),
            $"whole images {Measure.Spread(whole, "F3")}",
            $"{inViews.Average() - whole.Average():+0.000;-0.000}",
            "≥ 0.935",
            inViews.Average() >= 0.935
        );
    }

    private static double Accuracy(Digit[] digits, ImageMetric metric, int seed)
    {
        var ml = new MLContext(seed);
        var forest = ml.MulticlassClassification.Trainers.FrechetForest(
            FrechetColumn.Category(nameof(Digit.Label)),
            [FrechetColumn.Image(nameof(Digit.Pixels), metric)]
        );
        var model = ml
            .Transforms.Conversion.MapValueToKey(nameof(Digit.Label))
            .Append(forest)
            .Fit(ml.Data.LoadFromEnumerable(digits[..TrainingRows]));
        IDataView scored = model.Transform(ml.Data.LoadFromEnumerable(digits[TrainingRows..]));
        return ml.MulticlassClassification.Evaluate(scored).MicroAccuracy;
    }

    private sealed record Digit(int Label, [property: VectorType(Mnist.Side, Mnist.Side)] float[] Pixels);
}
