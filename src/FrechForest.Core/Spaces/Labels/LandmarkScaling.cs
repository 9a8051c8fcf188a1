using FrechForest.Runtime;
using MathNet.Numerics.LinearAlgebra;

namespace FrechForest.Spaces.Labels;

/// <summary>
/// Landmark multidimensional scaling (de Silva and Tenenbaum): coordinates whose Euclidean distances approach those of
/// any metric, from the distances to a few landmarks alone.
/// </summary>
internal static class LandmarkScaling
{
    private const int Landmarks = 96;
    private const int MostDimensions = 48;
    private const double NegligibleEigenvalue = 1e-5;

    public static double[][] Coordinates(int count, Func<int, int, double> distance, Workers workers)
    {
        int size = Math.Min(count, Landmarks);
        int[] order = [.. Enumerable.Range(0, count)];
        RandomStream.For(0, 0).Shuffle(order);
        int[] landmarks = order[..size];
        double[][] squares = workers.Map(count, row =>
            Array.ConvertAll(landmarks, landmark => Square(distance(row, landmark)))
        );
        double unit = landmarks.Max(landmark => squares[landmark].Max());
        if (unit == 0)
            return [.. squares.Select(row => new[] { Math.Sqrt(row[0]) })];

        double[] means = [.. landmarks.Select(landmark => squares[landmark].Average() / unit)];
        double grandMean = means.Average();
        double Between(int a, int b) => (squares[landmarks[a]][b] + squares[landmarks[b]][a]) / (2 * unit);
        var gram = Matrix<double>
            .Build.Dense(size, size, (a, b) => (means[a] + means[b] - grandMean - Between(a, b)) / 2)
            .Evd(Symmetricity.Symmetric);

        // Eigenvalues ascend. An axis weaker than the most negative one only describes how far the space is from flat.
        double floor = Math.Max(NegligibleEigenvalue * gram.EigenValues[size - 1].Real, -gram.EigenValues[0].Real / 4);
        double[][] axes =
        [
            .. Enumerable
                .Range(0, size)
                .Reverse()
                .Take(MostDimensions)
                .Where((axis, rank) => rank == 0 || gram.EigenValues[axis].Real > floor)
                .Select(axis =>
                    gram.EigenVectors.Column(axis).Multiply(Math.Sqrt(unit / gram.EigenValues[axis].Real) / 2).ToArray()
                ),
        ];
        return workers.Map(count, row => Array.ConvertAll(axes, axis =>
            {
                double coordinate = 0;
                for (int i = 0; i < size; i++)
                    coordinate += axis[i] * (means[i] - (squares[row][i] / unit));
                return coordinate;
            }));
    }

    private static double Square(double value) => value * value;
}
