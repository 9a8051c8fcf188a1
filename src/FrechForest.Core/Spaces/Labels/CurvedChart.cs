using FrechForest.Storage;

namespace FrechForest.Spaces.Labels;

/// <summary>Labels of a curved space, in a chart of that space. A mean is an object.</summary>
internal sealed class CurvedChart<T>(IChart<T> chart, T[] labels) : LabelChart
    where T : class
{
    public override int Width => chart.Width;

    public override double[] CoordinatesOfLabel(int row) => chart.CoordinatesOf(labels[row]);

    public override double[] CoordinatesOfMean(object mean) => chart.CoordinatesOf((T)mean);

    public override object MeanAt(double[] coordinates) => chart.ItemAt(coordinates);

    public override void Save(ModelWriter writer) => chart.Save(writer);
}
