using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Covariances;

/// <summary>Positive definite matrices under the distance ‖log A − log B‖, the Frobenius norm.</summary>
/// <remarks>
/// A point is the lower triangle of the matrix logarithm, row by row, whatever the layout of the slots. Entries off the
/// diagonal are multiplied by √2, since each stands for two.
/// </remarks>
internal sealed class LogEuclideanSpace(MatrixSlots layout) : PointSpace
{
    private readonly int _order = layout.Order;

    public override int Dimension => LowerTriangle.Start(_order);

    public override int DecodedLength => layout.Count;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        double[] factor = LowerTriangle.Unpack(layout.ReadFactor(slots), _order);
        (double[] values, double[] vectors) = Decompositions.LogEigenOfSquare(factor, _order, withVectors: true);
        var logarithm = new double[_order * _order];
        Decompositions.AddComposed(logarithm, values, vectors, 1);
        return Pack(logarithm, _order);
    }

    public override double[] Decode(double[] point) =>
        layout.Write(Decompositions.Exponential(Unpack(point, _order), _order));

    /// <summary>The point of a matrix logarithm.</summary>
    public static double[] Pack(double[] logarithm, int order)
    {
        var point = new double[LowerTriangle.Start(order)];
        for (int row = 0, i = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
                point[i++] = logarithm[row * order + column] * Scale(row, column);
        }

        return point;
    }

    /// <summary>The matrix logarithm of a point.</summary>
    public static double[] Unpack(double[] point, int order)
    {
        var logarithm = new double[order * order];
        for (int row = 0, i = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
                logarithm[row * order + column] = logarithm[column * order + row] = point[i++] / Scale(row, column);
        }

        return logarithm;
    }

    private static double Scale(int row, int column) => row == column ? 1 : Math.Sqrt(2);
}
