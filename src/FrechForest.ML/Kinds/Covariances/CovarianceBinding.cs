using FrechForest.ML.Drawings;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces;
using FrechForest.Spaces.Covariances;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Covariances;

/// <summary>A covariance or correlation matrix.</summary>
internal sealed class CovarianceBinding(string column, CovarianceMetric metric, MatrixLayout entries)
    : PointBinding(column)
{
    public override string KindName => "covariance";

    protected override (int Metric, int Arrangement) Options => ((int)metric, (int)entries);

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, metric, entries) =>
            new CovarianceBinding(name, (CovarianceMetric)metric, (MatrixLayout)entries)
        );

    public override Drawing Describe(object example)
    {
        int order = new MatrixSlots(((double[])example).Length, entries).Order;
        return new RasterDrawing(order, order, (matrix, x, y, _) => Entry((double[])matrix, order, x, y))
        {
            IsSigned = true,
        };
    }

    protected override PointSpace CreateSpace(int slotCount) => CovarianceSpace.Create(slotCount, metric, entries);

    private double Entry(double[] slots, int order, int x, int y)
    {
        int row = Math.Min(x, y);
        int inUpperTriangle = (row * order) - (row * (row + 1) / 2) + Math.Max(x, y);
        return entries switch
        {
            MatrixLayout.Full => slots[(y * order) + x],
            MatrixLayout.UpperTriangle => slots[inUpperTriangle],
            _ => x == y ? 1 : slots[inUpperTriangle - row - 1],
        };
    }
}
