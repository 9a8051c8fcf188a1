using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Inspection;

/// <summary>
/// The columns that scoring gives for any mean of the labels, so that what is explained is what the user sees. One
/// thread owns it.
/// </summary>
internal sealed class ScoredRow : DataViewRow
{
    private readonly OutputColumn[] _columns;
    private readonly GivenPrediction _prediction = new();

    public ScoredRow(FrechetModel model, Calibration calibration)
    {
        LabelOutput output = model.Label.Binding.Output;
        if (output.ValuesPerTime > 0)
            output = output with { Layout = SlotLayout.Variable, TimeType = NumberDataViewType.Double };
        _columns = [.. model.Label.ScoreColumns(output, calibration)];
        Schema = OutputColumn.Append([], _columns);
        Reader = new RowReader(this);
    }

    public RowReader Reader { get; }

    public override long Position => 0;

    public override long Batch => 0;

    public override DataViewSchema Schema { get; }

    public ScoredRow Show(object mean, double[]? times = null, double errorScale = 1)
    {
        _prediction.Given = (mean, times, errorScale);
        Reader.Advance();
        return this;
    }

    /// <summary>The numbers of a column; none if there is no such column, or it holds something else.</summary>
    public double[] Numbers(string column) =>
        Schema.GetColumnOrNull(column)?.Type is { } type
        && ((type as VectorDataViewType)?.ItemType ?? type) is NumberDataViewType
            ? Reader.Slots(column)()
            : [];

    public override ValueGetter<DataViewRowId> GetIdGetter() => (ref DataViewRowId id) => id = default;

    public override bool IsColumnActive(DataViewSchema.Column column) => true;

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        Getters.Typed<TValue>(_columns[column.Index].CreateGetter(_prediction), column);

    private sealed class GivenPrediction : Prediction
    {
        public (object? Mean, double[]? Times, double ErrorScale) Given { get; set; }

        public override object? Mean => Given.Mean;

        public override double[]? Times => Given.Times;

        public override double ErrorScale => Given.ErrorScale;
    }
}
