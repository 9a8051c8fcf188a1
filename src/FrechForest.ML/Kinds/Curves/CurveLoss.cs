using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Labels;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>How label curves are compared, with each other and with a score.</summary>
/// <param name="space">The distance; null for time by time.</param>
/// <param name="units">The unit of each channel, if they are standardised.</param>
internal sealed class CurveLoss(CurveSpace? space, SlotUnits? units)
{
    /// <param name="curves">The labels.</param>
    /// <param name="slots">The times of every score, or null if each lies at its mean's own.</param>
    public LabelSet<Curve> CreateLabels(Curve[] curves, double[]? slots)
    {
        Curve[] learned = Array.ConvertAll(curves, Standardize);
        LabelSet<Curve> labels = space switch
        {
            ElasticSpace elastic when Array.Exists(curves, curve => curve.HasGaps) => new GappyElasticLabels(
                elastic,
                learned
            ),
            ElasticSpace elastic => new MetricLabels<Curve>(elastic, learned, Curve.Equality),
            _ => new PointwiseLabels(learned),
        };
        return new GivenOutLabels<Curve>(labels)
        {
            Restore = mean => units is null ? mean : Map(mean, units.Restore),
            MeasureScore =
                space is ElasticSpace && slots is not null
                    ? (row, mean) => SquaredError(curves[row], At(slots, mean))
                    : null,
        };
    }

    public double SquaredError(Curve label, Curve score) =>
        space is ElasticSpace elastic
            ? elastic.SquaredError(Standardize(label), Standardize(score))
            : PointwiseSpace.MeanSquareAt(Standardize(label), Standardize(score));

    /// <summary>A mean as a score, which gives a matching other points than the mean itself has.</summary>
    private static Curve At(double[] slots, Curve mean) =>
        CurveCleaning.Clean(slots, mean.Sample(slots), mean.Dimensions) ?? mean;

    private static Curve Map(Curve curve, Func<double[], double[]> change) =>
        CurveChannels.WithGaps(curve.TimeArray, change(curve.ObservedValues), curve.Dimensions, curve.UncleanedTimes);

    private Curve Standardize(Curve curve) => units is null ? curve : Map(curve, units.Standardize);
}
