using CsCheck;
using FrechForest.Spaces;
using FrechForest.Spaces.Covariances;
using FrechForest.Spaces.Points;
using MathNet.Numerics.LinearAlgebra;
using static FrechForest.Core.Tests.Spaces.MetricLaws;

namespace FrechForest.Core.Tests.Spaces;

public class CovarianceSpaceTests
{
    public static TheoryData<CovarianceMetric> Metrics =>
        [CovarianceMetric.LogEuclidean, CovarianceMetric.AffineInvariant];

    [Theory]
    [MemberData(nameof(Metrics))]
    public void ObeysTheLawsForCloseAndForWidelySpreadMatrices(CovarianceMetric metric)
    {
        foreach ((int order, double spread) in new[] { (1, 5.0), (2, 12), (3, 0.5), (4, 8) })
        {
            PointSpace space = Full(order, metric);
            IsAMetric(space, Matrices(order, spread));
            HasAMean(space, Matrices(order, spread));
            SurvivesArbitraryPoints(space);
        }
    }

    [Theory]
    [MemberData(nameof(Metrics))]
    public void ScalingRotatingOrInvertingBothKeepsTheDistance(CovarianceMetric metric) =>
        ForAll(Gen.Select(Matrices(3, 2), Matrices(3, 2), Rotations(3)), drawn =>
        {
            (double[] a, double[] b, Matrix<double> rotation) = drawn;
            PointSpace space = Full(3, metric);
            double distance = space.Between(a, b);
            Assert.Equal(distance, space.Between(a.Times(1e30), b.Times(1e30)), 1e-10);
            Assert.Equal(distance, space.Between(a.Times(1e-30), b.Times(1e-30)), 1e-10);
            Assert.Equal(distance, space.Between(Transform(a, rotation), Transform(b, rotation)), 1e-10);
            Assert.Equal(
                distance,
                space.Between(AsMatrix(a).Inverse().ToRowMajorArray(), AsMatrix(b).Inverse().ToRowMajorArray()),
                1e-10
            );
        });

    [Fact]
    public void AnyLinearChangeOfVariablesKeepsTheAffineInvariantDistance() => ForAll(Matrices(3, 2).Array[3], m =>
        {
            PointSpace space = Full(3, CovarianceMetric.AffineInvariant);
            Matrix<double> change = Matrix<double>.Build.DenseOfDiagonalArray([1e-15, 1, 1e15]) * AsMatrix(m[2]);
            Assert.Equal(
                space.Between(m[0], m[1]),
                space.Between(Transform(m[0], change), Transform(m[1], change)),
                1e-9
            );
        });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void CommutingMatricesAreComparedAndAveragedByTheirEigenvalues(CovarianceMetric metric)
    {
        // The eigenvalues are (3, 1) and (12, 4), on the same vectors.
        PointSpace space = Full(2, metric);
        Assert.Equal(Math.Sqrt(2) * Math.Log(4), space.Between([2, 1, 1, 2], [8, 4, 4, 8]), 1e-13);
        Assert.Equal(Math.Log(3), space.Between([2, 1, 1, 2], [1, 0, 0, 1]), 1e-13);
        Assert.Equal(1e-10, space.Between([1, 0, 0, 1], [1 + 1e-10, 0, 0, 1]), 1e-15);
        Assert.Equal(Math.Sqrt(2) * Math.Log(1e60), space.Between([1e30, 0, 0, 1e-30], [1e-30, 0, 0, 1e30]), 1e-10);
        AssertClose(
            [4, 2, 2, 4],
            space.MeanOf([
                [2, 1, 1, 2],
                [8, 4, 4, 8],
            ]),
            1e-10
        );
        AssertClose(
            [1, 0, 0, 1],
            space.MeanOf([
                [1e30, 0, 0, 1e-30],
                [1e-30, 0, 0, 1e30],
            ]),
            1e-7
        );
    }

    [Fact]
    public void TheAffineInvariantMeanOfTwoIsTheSymmetricSolutionOfTheirRiccatiEquation() =>
        ForAll(Matrices(3, 2).Array[2], pair =>
        {
            Matrix<double> mean = AsMatrix(Full(3, CovarianceMetric.AffineInvariant).MeanOf(pair));
            Assert.Equal(mean.Transpose().ToRowMajorArray(), mean.ToRowMajorArray());
            AssertClose(pair[1], (mean * AsMatrix(pair[0]).Inverse() * mean).ToRowMajorArray(), 1e-6);
        });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void AllLayoutsGiveOnePointAndDecodeToThemselves(CovarianceMetric metric)
    {
        double[] full = [1, 0.5, -0.2, 0.5, 1, 0.3, -0.2, 0.3, 1];
        (MatrixLayout, double[])[] layouts =
        [
            (MatrixLayout.Full, full),
            (MatrixLayout.UpperTriangle, [1, 0.5, -0.2, 1, 0.3, 1]),
            (MatrixLayout.CorrelationUpperTriangle, [0.5, -0.2, 0.3]),
        ];
        foreach ((MatrixLayout layout, double[] slots) in layouts)
        {
            PointSpace space = CovarianceSpace.Create(slots.Length, metric, layout);
            Assert.Equal(Full(3, metric).Encode(full), space.Encode(slots));
            AssertClose(slots, space.Decode(space.Encode(slots)), 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Metrics))]
    public void TwoVariablesCorrelationsAverageOnFishersScale(CovarianceMetric metric) =>
        Assert.Equal(
            Math.Tanh((Math.Atanh(0.9) + Math.Atanh(-0.2)) / 2),
            CovarianceSpace
                .Create(1, metric, MatrixLayout.CorrelationUpperTriangle)
                .MeanOf([
                    [0.9],
                    [-0.2],
                ])[0],
            1e-8
        );

    [Theory]
    [MemberData(nameof(Metrics))]
    public void ANearlySingularMatrixStaysDefiniteAsFloats(CovarianceMetric metric)
    {
        PointSpace space = Full(2, metric);
        double[] slots = [1, 1 - 1e-11, 1 - 1e-11, 1];
        double[] decoded = AsFloats(space.Decode(space.Encode(slots)));
        AssertClose(slots, decoded, 2e-7);
        Assert.True(decoded[1] * decoded[2] < decoded[0] * decoded[3]);
    }

    [Theory]
    [InlineData(double.Epsilon)]
    [InlineData(1e-160)]
    public void EntriesWhoseSquaresUnderflowDoNotUpsetTheEigenvalues(double tiny) =>
        ForAll(Gen.Int[0, 3].Array[16], kinds =>
        {
            double[] entries = [0, 1, tiny, -tiny];
            double[] matrix = [.. Enumerable.Range(0, 16).Select(i => entries[kinds[Math.Min(i, i % 4 * 4 + i / 4)]])];
            (double[] values, double[] vectors) = Decompositions.SymmetricEigen(matrix, 4);
            var composed = new double[16];
            Decompositions.AddComposed(composed, values, vectors, 1);
            AssertClose(matrix, composed, 1e-13);
        });

    [Theory]
    [MemberData(nameof(Metrics))]
    public void InvalidMatricesNameTheCause(CovarianceMetric metric)
    {
        const string Indefinite =
            "the matrix is not positive definite; if it is singular, as it is with too few observations, "
            + "use FrechetColumn.Covariance(...).Regularized()";
        AssertInvalid(Indefinite, () => Full(2, metric).Encode([1, 2, 2, 1]));
        AssertInvalid(Indefinite, () => Full(2, metric).Encode([0.1, 0.3, 0.3, 0.9]));
        AssertInvalid(Indefinite, () => Full(2, metric).Encode([-1, 0, 0, -1]));
        AssertInvalid(Indefinite, () => Full(2, metric).Encode([0, 0, 0, 0]));
        AssertInvalid("the matrix is not symmetric: slots 1 and 2 differ", () =>
            Full(2, metric).Encode([2e-30, 1e-30, 0, 2e-30])
        );
        AssertInvalid("it has 3 slots where 4 are expected", () => Full(2, metric).Encode([1, 0, 1]));
        AssertInvalid("6 slots are not a square matrix (1, 4, 9, ... slots)", () =>
            CovarianceSpace.Create(6, metric, MatrixLayout.Full)
        );
        AssertInvalid("4 slots are not the upper triangle of a matrix (1, 3, 6, ... slots)", () =>
            CovarianceSpace.Create(4, metric, MatrixLayout.UpperTriangle)
        );
        AssertInvalid("7 is not a matrix layout", () => CovarianceSpace.Create(4, metric, (MatrixLayout)7));
    }

    private static PointSpace Full(int order, CovarianceMetric metric) =>
        CovarianceSpace.Create(order * order, metric, MatrixLayout.Full);

    private static Matrix<double> AsMatrix(double[] slots) =>
        Matrix<double>.Build.DenseOfRowMajor((int)Math.Sqrt(slots.Length), (int)Math.Sqrt(slots.Length), slots);

    private static double[] Transform(double[] slots, Matrix<double> change) =>
        (change * AsMatrix(slots) * change.Transpose()).ToRowMajorArray();

    private static Gen<Matrix<double>> Rotations(int order) =>
        Between(-1, 1).Array[order * order].Select(slots => AsMatrix(slots).QR().Q);

    private static Gen<double[]> Matrices(int order, double logSpread) =>
        Gen.Select(
            Between(-logSpread, logSpread).Select(Math.Exp).Array[order],
            Rotations(order),
            (eigenvalues, rotation) =>
                Transform(Matrix<double>.Build.DenseOfDiagonalArray(eigenvalues).ToRowMajorArray(), rotation)
        );
}
