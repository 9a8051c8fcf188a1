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

    /// <summary>The share of the way to a multiple of the identity that each matrix is moved; 0 for none.</summary>
    public double Shrinkage { get; set; }

    /// <summary>A mean of correlation matrices is rescaled to a unit diagonal.</summary>
    protected override bool DecodingMovesPoints => entries == MatrixLayout.CorrelationUpperTriangle;

    protected override (int Metric, int Arrangement) Options => ((int)metric, (int)entries);

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, metric, entries) =>
            new CovarianceBinding(name, (CovarianceMetric)metric, (MatrixLayout)entries)
            {
                Shrinkage = reader.Version == 1 ? 0 : reader.ReadDouble(0, Math.BitDecrement(1), "a shrinkage"),
            }
        );

    public override double[] SlotsOfLabel(double[] point) =>
        Shrink(base.SlotsOfLabel(point), Shrinkage / (Shrinkage - 1));

    public override Drawing Describe(object example)
    {
        int order = new MatrixSlots(((double[])example).Length, entries).Order;
        return new RasterDrawing(order, order, (matrix, x, y, _) => Entry((double[])matrix, order, x, y))
        {
            IsSigned = true,
        };
    }

    protected override PointSpace CreateSpace(int slotCount) => CovarianceSpace.Create(slotCount, metric, entries);

    protected override double[] Prepare(double[] slots) => Shrink(slots, Shrinkage);

    protected override void SaveOptions(ModelWriter writer)
    {
        base.SaveOptions(writer);
        writer.WriteDouble(Shrinkage);
    }

    private double[] Shrink(double[] slots, double share) =>
        share == 0 ? slots : new MatrixSlots(Space!.DecodedLength, entries).Shrink(slots, share);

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
