using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Scalars;

/// <summary>A number.</summary>
internal sealed class ScalarLabel(ScalarBinding binding, double[] values) : TrainedLabel
{
    private readonly VectorLabels _labels = new(Array.ConvertAll(values, value => new[] { value }), 1);

    public override ColumnBinding Binding => binding;

    public override LabelSet Labels => _labels;

    public override object Item(int row) => values[row];

    public override object Present(object mean) => Value(mean);

    public override LabelCalibration? Calibrate(HeldOutRows heldOut, FrechetOutputOptions outputs)
    {
        if (outputs.QuantileLevels.Count == 0)
            return null;
        ConformalSample residuals = heldOut.SampleOf(
            heldOut.Map((row, mean) => (values[row] - Value(mean)) / heldOut.Scales[row])
        );
        return new ResidualQuantiles([.. outputs.QuantileLevels.Select(residuals.Quantile)]);
    }

    public override LabelCalibration? LoadCalibration(ModelReader reader, FrechetOutputOptions outputs)
    {
        if (outputs.QuantileLevels.Count == 0)
            return null;
        double[] offsets = reader.ReadDoubles(magnitude: double.MaxValue);
        ModelReader.Require(offsets.Length == outputs.QuantileLevels.Count, "its quantiles do not match their levels");
        return new ResidualQuantiles(offsets);
    }

    public override IEnumerable<OutputColumn> ScoreColumns(LabelOutput output, Calibration calibration)
    {
        yield return OutputColumn.Float(OutputNames.Score, prediction => Value(prediction.Mean)) with
        {
            Annotations = ScoreAnnotations.Of("Regression", OutputNames.Score),
        };
        double Shifted(Prediction prediction, double offset) =>
            Value(prediction.Mean) + (offset * prediction.ErrorScale);
        if (calibration.ForLabel is ResidualQuantiles(var offsets))
        {
            var (least, most) = (values.Min(), values.Max());
            yield return OutputColumn.Floats(OutputNames.Quantiles, output.QuantileLayout(offsets.Length), prediction =>
                Array.ConvertAll(offsets, offset => Math.Clamp(Shifted(prediction, offset), least, most))
            ) with
            {
                Annotations = new SeriesLayout(offsets.Length, Dimensions: 0).ToAnnotations(),
            };
        }

        if (calibration.Outputs.RegionLevel is null)
            yield break;
        yield return OutputColumn.Float(OutputNames.LowerBound, prediction => Shifted(prediction, -calibration.Radius));
        yield return OutputColumn.Float(OutputNames.UpperBound, prediction => Shifted(prediction, calibration.Radius));
    }

    public override IEnumerable<OutputColumn> ObservedColumns() =>
        [OutputColumn.Float(binding.Name, prediction => prediction.TrainingRow is int row ? values[row] : double.NaN)];

    private double Value(object? mean) => mean is null ? double.NaN : _labels.Resolve(mean)[0];

    /// <summary>For each level, the quantile of label minus prediction, for a row whose error scale is one.</summary>
    private sealed record ResidualQuantiles(double[] Offsets) : LabelCalibration
    {
        public override void Save(ModelWriter writer) => writer.WriteDoubles(Offsets);
    }
}
