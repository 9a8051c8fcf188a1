using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;

namespace FrechForest.ML.Columns;

/// <summary>The training labels of a model, and how a mean of them becomes output columns.</summary>
internal abstract class TrainedLabel
{
    public abstract ColumnBinding Binding { get; }

    public abstract LabelSet Labels { get; }

    /// <summary>A training label, as its binding read it.</summary>
    public abstract object Item(int row);

    /// <summary>
    /// A mean as users see it; see <see cref="ColumnBinding.Present"/>. For classes it is the likeliest one's name.
    /// </summary>
    public abstract object Present(object mean);

    /// <summary>The score, and the columns that go with it.</summary>
    public abstract IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, PredictionRegion? region);

    /// <summary>The label itself, for views of the training rows.</summary>
    public abstract IEnumerable<OutputColumn> ObservedColumns();

    /// <summary>The half-width of a band around a predicted curve, over time; null for other labels.</summary>
    public virtual Curve? FitBand(ILearner learner, double level, Workers workers) => null;

    public virtual void SaveBand(ModelWriter writer, Curve? halfWidth) { }

    public virtual Curve? LoadBand(ModelReader reader) => null;

    /// <summary>
    /// A held-out mean as a report sets it beside its row's label, with the edges of its band if it has one.
    /// </summary>
    public virtual (object Predicted, object[] Band) PresentBeside(int row, object mean, PredictionRegion? region) =>
        (Present(mean), []);

    /// <summary>
    /// The slots of a training row, at which its out-of-bag prediction is given; null unless the label is a curve.
    /// </summary>
    public virtual double[]? TimesOf(int row) => null;
}
