using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Survival;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>
/// A time to an event. Its prediction is a survival curve, with the cumulative incidence of each cause.
/// </summary>
internal sealed class SurvivalLabel(SurvivalBinding binding, Outcome[] outcomes) : TrainedLabel
{
    public override SurvivalBinding Binding => binding;

    public override SurvivalLabels Labels { get; } = new(outcomes, binding.Source.Start, binding.Source.End);

    public override object Item(int row) => outcomes[row];

    public override object Present(object mean)
    {
        double[] times = [.. Labels.Times.Prepend(binding.Source.Start).Distinct()];
        return new Curve(times, Labels.Resolve(mean).At(times).Chances[0], 1);
    }

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration)
    {
        bool comparesFloats = binding.Source.HasFloatTimes || output.TimeType == NumberDataViewType.Single;
        return new SurvivalColumns(Labels, comparesFloats).Create(output, binding.Stretch);
    }

    /// <summary>A row that did not train has no time.</summary>
    public override IEnumerable<OutputColumn> ObservedColumns()
    {
        SurvivalSource source = binding.Source;
        Outcome? Observed(Prediction prediction) => prediction.TrainingRow is int row ? outcomes[row] : null;
        double TimeOf(Prediction prediction) => Observed(prediction)?.Time ?? double.NaN;
        yield return source.HasFloatTimes
            ? OutputColumn.Float(source.TimeColumn, TimeOf)
            : new(source.TimeColumn, NumberDataViewType.Double, prediction => Getters.Scalar(() => TimeOf(prediction)));
        yield return source.HasBoolEvents
            ? new(source.EventColumn, BooleanDataViewType.Instance, prediction =>
                Getters.Scalar(() => Observed(prediction) is { IsEvent: true })
            )
            : OutputColumn.Float(source.EventColumn, prediction => Observed(prediction)?.Cause ?? double.NaN);
    }

    public override Func<int, object, double> CreateJointLoss(ColumnData labels)
    {
        var (start, end) = (binding.Source.Start, binding.Source.End);
        Outcome[] others =
        [
            .. Enumerable.Range(0, labels.Count).Select(row => ((Outcome)labels.Item(row)!).FollowedUntil(end)),
        ];
        binding.RequireEvent(others);
        var brier = new BrierScore(others, start, BrierScore.DefaultTimes(others, start, end));
        return (row, mean) => brier.Loss(others[row], Labels.Resolve(mean).At(brier.Times));
    }

    public override FrechetSurvivalMetrics MeasureHeldOut(ILearner learner) => AssessHeldOut(learner).Metrics();

    public override ChartDrawing[] DescribeHeldOut(ILearner learner, int[] inputPositions) =>
        new SurvivalCharts(this, learner, inputPositions).All();

    public SurvivalAssessment AssessHeldOut(ILearner learner)
    {
        var assessment = new SurvivalAssessment(Labels.Brier, Labels.Causes);
        IHeldOutPredictor predictor = learner.CreateHeldOutPredictor();
        for (int row = 0; row < outcomes.Length; row++)
        {
            if (predictor.Predict(row) is not { } mean)
                continue;
            SurvivalCurves curves = Labels.Resolve(mean).At(Labels.Times);
            assessment.Add(Labels.Outcomes[row], learner.Weights[row], SurvivalColumns.ScoreOf(curves), curves);
        }

        return assessment;
    }
}
