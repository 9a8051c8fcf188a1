using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Classes;

/// <summary>The probability of each class that occurs in training.</summary>
internal sealed class ClassChart : LabelChart
{
    private readonly ClassLabels _labels;
    private readonly int[] _classes;

    public ClassChart(ClassLabels labels)
    {
        _labels = labels;
        _classes = [.. labels.Identity.Distinct().Order()];
    }

    public override int Width => _classes.Length;

    public override double[] CoordinatesOfLabel(int row)
    {
        var coordinates = new double[Width];
        coordinates[Array.BinarySearch(_classes, _labels.Identity[row])] = 1;
        return coordinates;
    }

    public override double[] CoordinatesOfMean(object mean)
    {
        double[] probabilities = _labels.Resolve(mean);
        return Array.ConvertAll(_classes, @class => probabilities[@class]);
    }

    public override object MeanAt(double[] coordinates)
    {
        double[] shares = Array.ConvertAll(coordinates, value => value > 0 ? value : 0);
        double total = shares.Sum();
        return ClassLabels.MeanOf([
            .. _classes.Zip(shares, (@class, share) => (@class, total > 0 ? share / total : 1.0 / Width)),
        ]);
    }
}
