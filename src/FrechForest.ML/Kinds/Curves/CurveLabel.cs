using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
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
    private (double Least, double Most)[]? _ranges;

    public CurveLabel(CurveBinding binding, Curve[] curves, CurveLoss loss)
    {
        (_binding, _curves) = (binding, curves);
        ModelReader.Require(
            curves.All(curve => IsInRange(curve.ObservedValues) && IsInRange(curve.TimeArray)),
            "a label is out of range"
        );
        _sharedSlots = Array.TrueForAll(curves, curve => curve.SlotTimes.AsSpan().SequenceEqual(curves[0].SlotTimes))
            ? curves[0].SlotTimes
            : null;

        // Version 1 measures its errors and regions at the mean's own times, wherever the score lies.
        _labels = loss.CreateLabels(curves, binding.Source.DropsPartialPoints ? null : _sharedSlots);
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

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration)
    {
        OutputColumn Points(string name, Func<Prediction, double[]?> values) =>
            OutputColumn.Floats(name, output.Layout, values) with
            {
                Annotations = _binding.Dimensions > 1 ? new SeriesLayout(1, _binding.Dimensions).ToAnnotations() : null,
            };

        yield return Points(OutputNames.Score, prediction => Values(prediction, null, 0));
        if (output.TimeType is { } timeType)
            yield return TimesColumn(timeType);
        if (calibration.ForLabel is not CurveBands bands)
            yield break;
        if (bands.QuantileOffsets.Length > 0)
            yield return QuantilesColumn(output, bands.QuantileOffsets);
        if (bands.HalfWidth is not { } width)
            yield break;
        yield return Points(OutputNames.LowerBound, prediction => Values(prediction, width, -prediction.ErrorScale));
        yield return Points(OutputNames.UpperBound, prediction => Values(prediction, width, prediction.ErrorScale));
    }

    /// <summary>
    /// They hold only the stretch, slot for slot with the score. Annotations let the same label read them again.
    /// </summary>
    public override IEnumerable<OutputColumn> ObservedColumns()
    {
        LabelOutput output = _binding.Output;
        Stretch stretch = _binding.Stretch;
        bool isCutBySlot = _binding.TimeColumn is null && stretch.IsCut;
        OutputColumn Values(string column, Func<double[], double[]> pick)
        {
            OutputColumn values = OutputColumn.Floats(
                column,
                isCutBySlot ? SlotLayout.Variable : output.Layout,
                prediction => prediction.TrainingRow is int row ? pick(InOwnSlots(_curves[row])) : null
            );
            return isCutBySlot
                ? values with
                {
                    Annotations = StretchAnnotations.BeginningAt(_curves[0].SlotTimes[0]),
                }
                : values;
        }

        yield return Values(_binding.Name, all => all);
        string[] channels = _binding.Source.Columns;
        foreach (var (channel, column) in channels.Length > 1 ? channels.Index() : [])
            yield return Values(column, all => [.. all.Where((_, slot) => slot % channels.Length == channel)]);
        if (_binding.TimeColumn is not { } name)
            yield break;
        OutputColumn times = OutputColumn.Times(name, output.TimeType!, prediction => prediction.Times);
        yield return stretch.FromStart ? times with { Annotations = StretchAnnotations.CountedFromStart() } : times;
    }

    public override LabelCalibration Calibrate(HeldOutRows heldOut, FrechetOutputOptions outputs)
    {
        Curve Residuals(int row, object mean)
        {
            Curve label = _curves[row];
            double[] predicted = _labels.Resolve(mean).Sample(label.TimeArray);
            double[] residuals =
            [
                .. label.ObservedValues.Zip(predicted, (observed, expected) =>
                    (observed - expected) / heldOut.Scales[row]
                ),
            ];
            return new Curve(label.TimeArray, residuals, label.Dimensions);
        }

        return CurveBands.Fit(heldOut.Map(Residuals), heldOut, outputs);
    }

    public override LabelCalibration LoadCalibration(ModelReader reader, FrechetOutputOptions outputs) =>
        CurveBands.Load(reader, outputs, _binding.Dimensions);

    public override (object Predicted, object[] Band) PresentBeside(int row, object mean, Calibration calibration)
    {
        double[] times = [.. TimesOf(row).Where(double.IsFinite).Distinct().Order()];
        double scale = calibration.Scale?.HeldOut[row] ?? 1;
        Curve Shifted(Curve? offset, double factor) =>
            new(times, Sample(_labels.Resolve(mean), times, offset, factor), _binding.Dimensions);
        return (
            Shifted(null, 0),
            calibration.ForLabel is CurveBands { HalfWidth: { } width }
                ? [Shifted(width, -scale), Shifted(width, scale)]
                : []
        );
    }

    /// <summary>A curve plus a multiple of an offset, at some times.</summary>
    private static double[] Sample(Curve curve, double[] times, Curve? offset, double factor)
    {
        double[] values = curve.Sample(times);
        return offset is null
            ? values
            : [.. values.Zip(offset.Sample(times), (value, shift) => value + (factor * shift))];
    }

    private static bool IsInRange(double[] numbers) =>
        Array.TrueForAll(numbers, number => double.IsNaN(number) || Math.Abs(number) <= Limits.Magnitude);

    private static double[] InOwnSlots(Curve curve)
    {
        var (slots, dimensions) = (curve.SlotTimes, curve.Dimensions);
        var values = new double[slots.Length * dimensions];
        Array.Fill(values, double.NaN);

        // Points and slots that share a time pair off in order.
        int point = 0;
        foreach (int slot in Enumerable.Range(0, slots.Length).OrderBy(slot => slots[slot]))
        {
            if (point < curve.Count && curve.TimeArray[point] == slots[slot])
                Array.Copy(curve.ObservedValues, point++ * dimensions, values, slot * dimensions, dimensions);
        }

        return values;
    }

    private OutputColumn TimesColumn(NumberDataViewType type)
    {
        var (column, stretch) = (_binding.TimeColumn, _binding.Stretch);
        var counting = new PredictedTimes(
            column ?? "",
            stretch.FromStart || column is null,
            stretch.After,
            stretch.Until
        );
        return OutputColumn.Times(OutputNames.ScoreTimes, type, prediction => Times(prediction, null)) with
        {
            Annotations = counting.ToAnnotationsBuilder().ToAnnotations(),
        };
    }

    private OutputColumn QuantilesColumn(LabelOutput output, Curve[] offsets)
    {
        int dimensions = _binding.Dimensions;
        IEnumerable<double> Observed(int dimension) =>
            _curves
                .SelectMany(curve =>
                    curve.ObservedValues.Where((value, slot) => slot % dimensions == dimension && !double.IsNaN(value))
                )
                .DefaultIfEmpty();
        _ranges ??=
        [
            .. Enumerable.Range(0, dimensions).Select(Observed).Select(values => (values.Min(), values.Max())),
        ];
        double InRange(double value, int slot) =>
            Math.Clamp(value, _ranges[slot % dimensions].Least, _ranges[slot % dimensions].Most);
        return OutputColumn.Floats(OutputNames.Quantiles, output.QuantileLayout(offsets.Length), prediction =>
            prediction.Mean is null && prediction.Times is null
                ? null
                : [.. offsets.SelectMany(offset => Values(prediction, offset, prediction.ErrorScale)!.Select(InRange))]
        ) with
        {
            Annotations = new SeriesLayout(offsets.Length, dimensions).ToAnnotations(),
        };
    }

    private double[]? Times(Prediction prediction, Curve? predicted) =>
        prediction.Times
        ?? (
            prediction.Mean is { } mean ? _sharedSlots ?? (predicted ?? _labels.Resolve(mean)).Averaged.TimeArray : null
        );

    private double[]? Values(Prediction prediction, Curve? offset, double factor)
    {
        if (prediction.Mean is not { } mean)
            return prediction.Times is { } slots
                ? [.. Enumerable.Repeat(double.NaN, slots.Length * _binding.Dimensions)]
                : null;
        Curve curve = _labels.Resolve(mean);
        double[] times = Times(prediction, curve)!;

        // The model says nothing of times outside the label's stretch.
        if (prediction.Times is not null && _binding.Stretch is { IsCut: true } stretch)
            times = Array.ConvertAll(times, time => stretch.Holds(time) ? time : double.NaN);
        return Sample(curve, times, offset, factor);
    }
}
