using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using FrechForest.Spaces.Survival;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>The output columns of a survival model.</summary>
/// <param name="labels">The training labels.</param>
/// <param name="comparesFloats">Whether either the labels' times or the caller's are floats.</param>
internal sealed class SurvivalColumns(SurvivalLabels labels, bool comparesFloats)
{
    public const string Survival = "Survival";
    public const string Incidence = "CumulativeIncidence";

    /// <summary>Marks times that the caller chose, between which nothing is known of a curve.</summary>
    public const string ChosenTimesMark = "AreChosenTimes";

    public static IEnumerable<SchemaShape.Column> Shapes(LabelOutput output) =>
        [
            OutputColumn.ShapeOfFloats(OutputNames.Score, SlotLayout.Scalar),
            MLNetInternals.ShapeColumn(OutputNames.ScoreTimes, SlotLayout.Variable.Kind, output.TimeType!),
            OutputColumn.ShapeOfFloats(Survival, SlotLayout.Variable),
            OutputColumn.ShapeOfFloats(Incidence, SlotLayout.Variable),
        ];

    /// <summary>It is rounded as the column is, so that out-of-bag figures equal those of the scored rows.</summary>
    public static double ScoreOf(SurvivalCurves curves) => (float)curves.Risk(0);

    public IEnumerable<OutputColumn> Create(LabelOutput output, Stretch stretch)
    {
        yield return OutputColumn.Float(OutputNames.Score, prediction =>
            prediction.Mean is { } mean ? ScoreOf(CurvesOf(mean)) : double.NaN
        );
        var annotations = new PredictedTimes("", FromStart: true, stretch.After, stretch.Until).ToAnnotationsBuilder();
        if (output.HasChosenTimes)
            annotations.AddPrimitiveValue(ChosenTimesMark, BooleanDataViewType.Instance, true);
        yield return OutputColumn.Times(OutputNames.ScoreTimes, output.TimeType!, TimesOf) with
        {
            Annotations = annotations.ToAnnotations(),
        };
        yield return OutputColumn.Floats(Survival, SlotLayout.Variable, prediction => Chances(prediction, 0));
        yield return OutputColumn.Floats(Incidence, SlotLayout.Variable, prediction =>
            [.. Enumerable.Range(1, labels.Causes).SelectMany(cause => Chances(prediction, cause))]
        ) with
        {
            Annotations = new SeriesLayout(labels.Causes, 1).ToAnnotations(),
        };
    }

    private SurvivalCurves CurvesOf(object mean) => labels.Resolve(mean).At(labels.Times);

    private double[] TimesOf(Prediction prediction) => prediction.Times ?? labels.Times;

    private double[] Chances(Prediction prediction, int state)
    {
        if (prediction.Mean is not { } mean)
            return Array.ConvertAll(TimesOf(prediction), _ => double.NaN);
        if (prediction.Times is not { } chosen)
            return CurvesOf(mean).Chances[state];

        // An event at 0.7 must have happened by 0.7f, which is a little less.
        double Rounded(double time) => comparesFloats ? (float)time : time;
        SurvivalCurves curves = labels.Resolve(mean);
        curves = curves with { Times = Array.ConvertAll(curves.Times, Rounded) };
        return Array.ConvertAll(chosen, time => curves.At(state, Rounded(time)));
    }
}
