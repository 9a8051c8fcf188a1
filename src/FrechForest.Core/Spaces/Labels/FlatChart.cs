namespace FrechForest.Spaces.Labels;

/// <summary>Vectors as their own coordinates.</summary>
/// <param name="labels">The labels.</param>
/// <param name="vectors">Their vectors.</param>
internal sealed class FlatChart(VectorLabels labels, double[][] vectors) : LabelChart
{
    public override int Width => vectors[0].Length;

    public override double[] CoordinatesOfLabel(int row) => [.. vectors[row]];

    public override double[] CoordinatesOfMean(object mean) => labels.Resolve(mean);

    public override object MeanAt(double[] coordinates) => labels.MeanAt(coordinates);
}
