using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Covariances;

/// <summary>
/// A matrix as its logarithm in the variables that whiten the mean matrix: the lower triangle, with the entries off the
/// diagonal multiplied by √2, since each stands for two.
/// </summary>
internal sealed class AffineInvariantChart(double[] origin, int order) : TangentChart(origin)
{
    public override double[] CoordinatesOf(double[] item)
    {
        double[] whitened = LowerTriangle.Solve(Origin, item, order);
        var (values, vectors) = Decompositions.LogEigenOfSquare(whitened, order, withVectors: true);
        var logarithm = new double[order * order];
        Decompositions.AddComposed(logarithm, values, vectors, 1);
        return LogEuclideanSpace.Pack(logarithm, order);
    }

    /// <summary>A matrix so far away that it is singular within rounding is moved back towards the origin.</summary>
    public override double[] ItemAt(double[] coordinates)
    {
        const int MostHalvings = 12;
        double[] logarithm = LogEuclideanSpace.Unpack(coordinates, order);
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            if (LowerTriangle.Cholesky(Decompositions.Exponential(logarithm, order), order) is { } factor)
                return LowerTriangle.Multiply(Origin, factor, order, 1);
            logarithm = Array.ConvertAll(logarithm, value => value / 2);
        }

        return Origin;
    }
}
