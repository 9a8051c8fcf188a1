using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// Trajectory labels under an elastic distance, some of which lack values in some channels. A matching bridges a gap
/// from its own channel's neighbours, a dead channel takes no part in a mean, and neither takes part in a loss.
/// </summary>
internal sealed class GappyElasticLabels : LabelSet<Curve>
{
    private readonly ElasticSpace _space;
    private readonly Curve[] _curves;
    private readonly double[] _equalWeights;
    private readonly Lazy<Curve> _fallback;

    // Splits compare labels with each other, which needs every channel.
    private readonly Lazy<MetricLabels<Curve>> _completed;

    public GappyElasticLabels(ElasticSpace space, Curve[] curves)
    {
        (_space, _curves, _equalWeights) = (space, curves, [.. curves.Select(_ => 1.0)]);
        _fallback = new(() =>
            CurveChannels.Fallback(curves, TimeGrid.Fit(curves, fewestIrregular: 16, CurveBundle.MostPoints).Times)
        );
        _completed = new(() =>
        {
            var donors = ChannelDonors.Fit(curves, curves[0].Dimensions);
            return new MetricLabels<Curve>(space, Array.ConvertAll(curves, donors.Complete), Curve.Equality);
        });
    }

    public override int Count => _curves.Length;

    public override int[] Identity => _completed.Value.Identity;

    public override bool IsFlat => false;

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) =>
        _completed.Value.PrepareCriterion(exact, workers);

    /// <summary>A channel that all the averaged labels lack is dead in their mean.</summary>
    public override object Mean(Mixture mixture)
    {
        int[] rows = [.. mixture.Rows];
        Curve[] curves = [.. rows.Select(row => _curves[row]), .. mixture.Means.Select(part => (Curve)part.Mean)];
        double[] weights = [.. rows.Select(mixture.WeightOf), .. mixture.Means.Select(part => part.Weight)];
        Curve[] filled = Array.ConvertAll(curves, curve => CurveChannels.Borrow(curve, curves, weights));
        if (Array.TrueForAll(filled, curve => Curve.Equality.Equals(curve, filled[0])))
            return filled[0];

        Curve mean = _space.Mean(
            Array.ConvertAll(filled, curve => CurveChannels.Complete(curve, _ => new double[curve.Count])),
            weights
        );
        double[] values =
        [
            .. mean.ValueArray.Select(
                (value, i) => CurveChannels.IsDead(filled[0], i % mean.Dimensions) ? double.NaN : value
            ),
        ];
        return CurveChannels.WithGaps(mean.TimeArray, values, mean.Dimensions);
    }

    public override object ForHeldOut(int row, object mean) =>
        CurveChannels.HasDead((Curve)mean)
            ? CurveChannels.Borrow((Curve)mean, [.. _curves[..row], .. _curves[(row + 1)..]], _equalWeights)
            : mean;

    public override double Loss(int row, object mean) => _space.SquaredError(_curves[row], Resolve(mean));

    /// <summary>A channel that none of the averaged labels has gets the average of all labels.</summary>
    public override Curve Resolve(object mean) =>
        CurveChannels.HasDead((Curve)mean) ? CurveChannels.Borrow((Curve)mean, [_fallback.Value], [1]) : (Curve)mean;
}
