using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// A curve. A prediction is given at the caller's times, else at the slots that all labels share, else at its own
/// times.
/// </summary>
internal sealed class CurveLabel : TrainedLabel
{
    private readonly CurveBinding _binding;
    private readonly Curve[] _curves;
    private readonly LabelSet<Curve> _labels;
    private readonly double[]? _sharedSlots;

    public CurveLabel(CurveBinding binding, Curve[] curves)
    {
        (_binding, _curves) = (binding, curves);
        ModelReader.Require(
            curves.All(curve => IsInRange(curve.ValueArray) && IsInRange(curve.TimeArray)),
            "a label is out of range"
        );
        _labels = binding.Space is ElasticSpace elastic
            ? new MetricLabels<Curve>(elastic, curves, Curve.Equality)
            : new PointwiseLabels(curves);
        _sharedSlots = Array.TrueForAll(curves, curve => curve.SlotTimes.AsSpan().SequenceEqual(curves[0].SlotTimes))
            ? curves[0].SlotTimes
            : null;
        SlotLayout layout = binding.Output.Layout;
        ModelReader.Require(
            layout.IsVariable || layout.Size == _sharedSlots?.Length * binding.Dimensions,
            "the labels do not fill their vector"
        );
    }

    public override ColumnBinding Binding => _binding;

    public override LabelSet Labels => _labels;

    public override object Item(int row) => _curves[row];

    public override object Present(object mean) => _labels.Resolve(mean);

    public override double[] TimesOf(int row) => _curves[row].SlotTimes;

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, PredictionRegion? region)
    {
        yield return OutputColumn.Floats(OutputNames.Score, output.Layout, prediction => Values(prediction, null, 0));
        if (output.TimeType is { } timeType)
            yield return TimesColumn(OutputNames.ScoreTimes, timeType, prediction => Times(prediction, null));
        if (region is null)
            yield break;
        yield return OutputColumn.Floats(OutputNames.LowerBound, output.Layout, prediction =>
            Values(prediction, region.HalfWidth, -1)
        );
        yield return OutputColumn.Floats(OutputNames.UpperBound, output.Layout, prediction =>
            Values(prediction, region.HalfWidth, 1)
        );
    }

    public override IEnumerable<OutputColumn> ObservedColumns()
    {
        LabelOutput output = _binding.Output;
        yield return OutputColumn.Floats(_binding.Name, output.Layout, prediction =>
            prediction.TrainingRow is int row ? InOwnSlots(_curves[row]) : null
        );
        if (_binding.TimeColumn is { } name)
            yield return TimesColumn(name, output.TimeType!, prediction => prediction.Times);
    }

    public override Curve FitBand(ILearner learner, double level, Workers workers)
    {
        var residuals = new Curve?[_curves.Length];
        workers.Run(_curves.Length, () =>
        {
            IHeldOutPredictor predictor = learner.CreateHeldOutPredictor();
            return row =>
            {
                Curve label = _curves[row];
                if (predictor.Predict(row) is { } mean)
                    residuals[row] = new Curve(
                        label.TimeArray,
                        [
                            .. _labels
                                .Resolve(mean)
                                .Sample(label.TimeArray)
                                .Zip(label.ValueArray, (a, b) => Math.Abs(a - b)),
                        ],
                        label.Dimensions
                    );
            };
        });
        return PredictionRegion.HalfWidthOf([.. residuals.OfType<Curve>()], level);
    }

    public override void SaveBand(ModelWriter writer, Curve? halfWidth) =>
        new CurveCodec(_binding.Dimensions).Write(writer, halfWidth!);

    public override Curve LoadBand(ModelReader reader) => new CurveCodec(_binding.Dimensions).Read(reader);

    public override (object Predicted, object[] Band) PresentBeside(int row, object mean, PredictionRegion? region)
    {
        double[] times = [.. TimesOf(row).Where(double.IsFinite).Distinct().Order()];
        Curve Shifted(Curve? halfWidth, int side) =>
            new(times, Sample(_labels.Resolve(mean), times, halfWidth, side), _binding.Dimensions);
        return (Shifted(null, 0), region?.HalfWidth is { } width ? [Shifted(width, -1), Shifted(width, 1)] : []);
    }

    private static double[] Sample(Curve curve, double[] times, Curve? halfWidth, int side)
    {
        double[] values = curve.Sample(times);
        return halfWidth is null
            ? values
            : [.. values.Zip(halfWidth.Sample(times), (value, width) => value + (side * width))];
    }

    private static bool IsInRange(double[] numbers) =>
        Array.TrueForAll(numbers, number => Math.Abs(number) <= Limits.Magnitude);

    private static OutputColumn TimesColumn(string name, NumberDataViewType type, Func<Prediction, double[]?> times) =>
        type == NumberDataViewType.Double
            ? new(name, new VectorDataViewType(type), prediction => Getters.Vector(() => times(prediction) ?? []))
            : OutputColumn.Floats(name, SlotLayout.Variable, times);

    private static double[] InOwnSlots(Curve curve)
    {
        double[] slots = curve.SlotTimes,
            values = curve.Sample(slots);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (Array.BinarySearch(curve.TimeArray, slots[slot]) < 0)
                values.AsSpan(slot * curve.Dimensions, curve.Dimensions).Fill(double.NaN);
        }

        return values;
    }

    private double[]? Times(Prediction prediction, Curve? predicted) =>
        prediction.Times
        ?? (
            prediction.Mean is { } mean ? _sharedSlots ?? (predicted ?? _labels.Resolve(mean)).Averaged.TimeArray : null
        );

    private double[]? Values(Prediction prediction, Curve? halfWidth, int side)
    {
        if (prediction.Mean is not { } mean)
            return prediction.Times is { } slots
                ? [.. Enumerable.Repeat(double.NaN, slots.Length * _binding.Dimensions)]
                : null;
        Curve curve = _labels.Resolve(mean);
        return Sample(curve, Times(prediction, curve)!, halfWidth, side);
    }
}
