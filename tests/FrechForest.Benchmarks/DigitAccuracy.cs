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
        var (training, test) = Load();
        double[] inViews = [.. Seeds.Select(seed => Accuracy(training, test, ImageMetric.Euclidean, seed))];
        double[] whole = [.. Seeds.Select(seed => Accuracy(training, test, ImageMetric.WholeImage, seed))];
        Measure.Row(
            $"Digits, the forest's accuracy, {Seeds.Length} seeds",
            Measure.Spread(inViews, "F3"),
            $"whole images {Measure.Spread(whole, "F3")}",
            $"{inViews.Average() - whole.Average():+0.000;-0.000}"
        );
    }

    public static (IDataView Training, IDataView Test) Load()
    {
        Digit[] digits = [.. Mnist.ReadInOrder(Repository.DataFolder).Select(row => new Digit(row.Digit, row.Pixels))];
        DataOperationsCatalog catalog = Workloads.Context.Data;
        return (catalog.LoadFromEnumerable(digits[..TrainingRows]), catalog.LoadFromEnumerable(digits[TrainingRows..]));
    }

    private static double Accuracy(IDataView training, IDataView test, ImageMetric metric, int seed)
    {
        var ml = new MLContext(seed);
        var forest = ml.MulticlassClassification.Trainers.FrechetForest(
            FrechetColumn.Category(nameof(Digit.Label)),
            [FrechetColumn.Image(nameof(Digit.Pixels), metric)]
        );
        var model = ml.Transforms.Conversion.MapValueToKey(nameof(Digit.Label)).Append(forest).Fit(training);
        IDataView scored = model.Transform(test);
        return ml.MulticlassClassification.Evaluate(scored).MicroAccuracy;
    }

    private sealed record Digit(int Label, [property: VectorType(Mnist.Side, Mnist.Side)] float[] Pixels);
}
