namespace FrechForest.Spaces.Curves;

/// <inheritdoc cref="CurveSpace.Pointwise"/>
internal sealed class PointwiseSpace : CurveSpace
{
    /// <summary>The mean squared error of a prediction at the times at which a label was observed.</summary>
    public static double MeanSquareAt(Curve label, Curve prediction)
    {
        double[] observed = label.ValueArray,
            predicted = prediction.Sample(label.TimeArray);
        double sum = 0;
        for (int i = 0; i < observed.Length; i++)
            sum += (observed[i] - predicted[i]) * (observed[i] - predicted[i]);
        return sum / label.Count;
    }

    public override string ToString() => "Pointwise";

    private protected override double Measure(Curve a, Curve b)
    {
        double[] times = [.. a.TimeArray.Union(b.TimeArray).Order()];
        return Math.Sqrt(MeanSquareAt(new Curve(times, a.Sample(times), a.Dimensions), b));
    }

    private protected override Curve Average(Curve[] curves, double[] weights)
    {
        var labels = new PointwiseLabels(curves, adapts: false);
        return labels.Resolve(labels.MeanOfAll(weights));
    }
}
