using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>Warns when curves are evaluated at times that their model counts otherwise, or never learned.</summary>
internal static class StretchMismatch
{
    /// <summary>A check to call with each label that is evaluated.</summary>
    public static Action<Curve> CreateCheck(CurveSource label, DataViewSchema scored, string timesColumn, ModelLog log)
    {
        if (PredictedTimes.Of(scored.GetColumnOrNull(timesColumn)) is not { } predicted)
            return _ => { };
        var learned = new Stretch(predicted.FromStart && predicted.Column != "", predicted.After, predicted.Until);
        Stretch judged = label.Stretch;
        bool countsOtherwise =
            label.TimeColumn == predicted.Column
            && judged.FromStart != learned.FromStart
            && !StretchAnnotations.IsCountedFromStart(scored[predicted.Column]);
        if (countsOtherwise)
            log.WarnOnce(
                label.Name,
                "start",
                $"is evaluated {(judged.FromStart ? "with" : "without")} FromStart(), and the model was trained "
                    + $"{(learned.FromStart ? "with" : "without")} it. Unless every row starts at time 0, the figures "
                    + "are wrong. Pass the label that the model was trained with."
            );
        if (countsOtherwise || (judged.After >= learned.After && judged.Until <= learned.Until))
            return _ => { };

        // Held-out rows hold only the stretch, so a wider label does no harm there. Their times may be floats.
        return curve =>
        {
            if (curve.TimeArray[0] <= learned.After || (float)curve.TimeArray[^1] > (float)learned.Until)
                log.WarnOnce(
                    label.Name,
                    "stretch",
                    $"is evaluated at times outside the stretch that the model predicts ({learned}), where a "
                        + "prediction is held constant. Pass the label that the model was trained with."
                );
        };
    }
}
