namespace FrechForest.Spaces.Curves;

/// <inheritdoc cref="CurveSpace.Pointwise"/>
internal sealed class PointwiseSpace : CurveSpace
{
    /// <summary>
    /// The mean squared error of a prediction at the times at which a label was observed. Where channels have gaps, the
    /// sum over the observed values is scaled up to whole points.
    /// </summary>
    public static double MeanSquareAt(Curve label, Curve prediction)
    {
        double[] observed = label.ObservedValues;
        double[] predicted = prediction.Sample(label.TimeArray);
        double sum = 0;
        int count = 0;
        for (int i = 0; i < observed.Length; i++)
        {
            double error = observed[i] - predicted[i];
            if (double.IsNaN(error))
                continue;
            sum += error * error;
            count++;
        }

        return sum / ((double)count / label.Dimensions);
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
