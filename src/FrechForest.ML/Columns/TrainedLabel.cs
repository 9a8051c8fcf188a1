using FrechForest.Learning;
using FrechForest.ML.Drawings;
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
    public abstract IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration);

    /// <summary>The label itself, for views of the training rows.</summary>
    public abstract IEnumerable<OutputColumn> ObservedColumns();

    /// <summary>
    /// The loss of one of some other labels, by its row, against a mean. It is null unless the loss depends on all
    /// those labels; otherwise <see cref="ColumnBinding.CreateLossReader"/> gives it.
    /// </summary>
    public virtual Func<int, object, double>? CreateJointLoss(ColumnData labels) => null;

    /// <summary>Fits what the options ask of this kind of label; null if that is nothing.</summary>
    public virtual LabelCalibration? Calibrate(HeldOutRows heldOut, FrechetOutputOptions outputs) => null;

    public virtual LabelCalibration? LoadCalibration(ModelReader reader, FrechetOutputOptions outputs) => null;

    /// <summary>
    /// A held-out mean as a report sets it beside its row's label, with the edges of its band if it has one.
    /// </summary>
    public virtual (object Predicted, object[] Band) PresentBeside(int row, object mean, Calibration calibration) =>
        (Present(mean), []);

    /// <summary>Figures of the held-out predictions besides their mean loss; null if the label has none.</summary>
    public virtual FrechetSurvivalMetrics? MeasureHeldOut(ILearner learner) => null;

    /// <summary>
    /// Charts of the held-out predictions, for a label that cannot simply be drawn beside its prediction. Rows are
    /// named by their positions in the input.
    /// </summary>
    public virtual ChartDrawing[] DescribeHeldOut(ILearner learner, int[] inputPositions) => [];

    /// <summary>
    /// The slots of a training row, at which its out-of-bag prediction is given; null unless the label is a curve.
    /// </summary>
    public virtual double[]? TimesOf(int row) => null;
}
