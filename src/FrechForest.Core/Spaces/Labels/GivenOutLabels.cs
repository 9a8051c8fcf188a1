using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Labels;

/// <summary>Labels that are learned in one form, and given out in another.</summary>
/// <param name="learned">The labels as a learner sees them.</param>
internal sealed class GivenOutLabels<T>(LabelSet<T> learned) : LabelSet<T>
{
    /// <summary>Brings a mean back to the user's units, if the labels were learned in others.</summary>
    public Func<T, T> Restore { get; init; } = mean => mean;

    /// <summary>A row's loss against the score that a restored mean becomes, if that is not the mean itself.</summary>
    public Func<int, T, double>? MeasureScore { get; init; }

    public override int Count => learned.Count;

    public override int[] Identity => learned.Identity;

    public override bool IsFlat => learned.IsFlat;

    public override double ObservedShare => learned.ObservedShare;

    public override int LeafSize => learned.LeafSize;

    public override double[][]? OwnSketch(Workers workers) => learned.OwnSketch(workers);

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) =>
        learned.PrepareCriterion(exact, workers);

    public override object Mean(Mixture mixture) => learned.Mean(mixture);

    public override object ForHeldOut(int row, object mean) => learned.ForHeldOut(row, mean);

    public override double Loss(int row, object mean) => learned.Loss(row, mean);

    public override double ScoreLoss(int row, object mean) =>
        MeasureScore?.Invoke(row, Resolve(mean)) ?? Loss(row, mean);

    public override double Distance(object mean, object other) => learned.Distance(mean, other);

    public override T Resolve(object mean) => Restore(learned.Resolve(mean));

    public override LabelChart? FitChart(double[] weights) => learned.FitChart(weights);

    public override LabelChart? LoadChart(ModelReader reader, double[] weights) => learned.LoadChart(reader, weights);
}
