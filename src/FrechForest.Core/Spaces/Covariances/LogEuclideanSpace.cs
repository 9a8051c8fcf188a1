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

        var point = new double[Dimension];
        for (int row = 0, i = 0; row < _order; row++)
        {
            for (int column = 0; column <= row; column++)
                point[i++] = logarithm[row * _order + column] * Scale(row, column);
        }

        return point;
    }

    public override double[] Decode(double[] point)
    {
        var logarithm = new double[_order * _order];
        for (int row = 0, i = 0; row < _order; row++)
        {
            for (int column = 0; column <= row; column++)
                logarithm[row * _order + column] = logarithm[column * _order + row] = point[i++] / Scale(row, column);
        }

        return layout.Write(Decompositions.Exponential(logarithm, _order));
    }

    private static double Scale(int row, int column) => row == column ? 1 : Math.Sqrt(2);
}
