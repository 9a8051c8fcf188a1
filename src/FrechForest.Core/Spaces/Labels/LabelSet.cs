using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Labels;

/// <summary>The training labels with their distance and mean: all that a tree knows of the label.</summary>
internal abstract class LabelSet
{
    public abstract int Count { get; }

    /// <summary>For each label, a number that equal labels share.</summary>
    public abstract int[] Identity { get; }

    /// <summary>Whether a mean of means equals one weighted mean of the labels.</summary>
    public virtual bool IsFlat => true;

    public virtual bool IsCategorical => false;

    /// <summary>The share of the labels' values that are not gaps.</summary>
    public virtual double ObservedShare => 1;

    /// <summary>The fewest rows that a forest's leaf should hold by default, for such labels.</summary>
    public virtual int LeafSize => 1;

    /// <summary>
    /// Does the work that all trees share, and returns a maker of criteria, given each row's weight in the tree.
    /// </summary>
    public abstract Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers);

    /// <summary>
    /// The weighted Fréchet mean, in a form that only this class reads, and that a later mixture may hold.
    /// </summary>
    public abstract object Mean(Mixture mixture);

    /// <summary>The best constant prediction.</summary>
    public object MeanOfAll(double[] weights) => Mean(new Mixture(Count).Of([.. Enumerable.Range(0, Count)], weights));

    /// <summary>
    /// A mean of other rows as a prediction of <paramref name="row"/>, with any fallback kept clear of that row's
    /// label.
    /// </summary>
    public virtual object ForHeldOut(int row, object mean) => mean;

    /// <summary>The squared distance from a row's label to a mean.</summary>
    public abstract double Loss(int row, object mean);

    /// <summary>The distance between two means. Only labels that are not flat need it.</summary>
    public virtual double Distance(object mean, object other) => throw new NotSupportedException();

    /// <summary>The result of <see cref="LabelSketch.Of"/>, for labels whose loss is no squared distance.</summary>
    public virtual double[][]? OwnSketch(Workers workers) => null;

    /// <summary>
    /// The same to the score that users get for a mean, such as a matrix that is rescaled to correlations. Error
    /// figures and regions rest on it.
    /// </summary>
    public virtual double ScoreLoss(int row, object mean) => Loss(row, mean);

    /// <summary>Flat coordinates for the labels, which global regression needs; null if they have none.</summary>
    public virtual LabelChart? FitChart(double[] weights) => null;

    /// <summary>The chart that <see cref="LabelChart.Save"/> wrote.</summary>
    public virtual LabelChart? LoadChart(ModelReader reader, double[] weights) => FitChart(weights);
}

/// <inheritdoc/>
internal abstract class LabelSet<T> : LabelSet
{
    /// <summary>Turns the result of <see cref="LabelSet.Mean"/> into an object.</summary>
    public abstract T Resolve(object mean);
}

/// <summary>Scores candidate splits of one node. One thread owns it.</summary>
internal abstract class SplitCriterion
{
    public abstract void BeginNode(ReadOnlySpan<int> rows);

    /// <summary>The drop in the weighted sum of squared distances when the node's rows are divided so.</summary>
    public abstract double Gain(ReadOnlySpan<int> left, ReadOnlySpan<int> right);
}
