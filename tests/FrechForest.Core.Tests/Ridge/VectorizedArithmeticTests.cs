using System.Numerics;
using FrechForest.Numerics;
using FrechForest.Ridge;

namespace FrechForest.Core.Tests.Ridge;

/// <summary>Routines that work in SIMD lanes, beside plain loops, at lengths that leave every remainder.</summary>
public class VectorizedArithmeticTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void TheExponentialIsThatOfTheRuntime()
    {
        for (double power = -700; power <= 700; power += 0.173)
            Assert.Equal(1, Exponential.Of(new Vector<double>(power))[0] / Math.Exp(power), 1e-15);
        Assert.Equal(1, Exponential.Of(Vector<double>.Zero)[0]);
    }

    [Fact]
    public void TheMaternKernelAndItsSlopeHaveTheirClosedForms()
    {
        for (int length = 1; length < 20; length++)
        {
            double[] distances = [.. Draw(length).Select(value => 10.0 * Math.Abs(value))];
            double[] values = [.. distances.Select(r => r * r)];
            var slopes = new double[length];

            Matern.Apply(values, slopes);

            foreach (var (r, value, slope) in distances.Zip(values, slopes))
            {
                Assert.Equal((1 + r + (r * r / 3)) * Math.Exp(-r), value, 1e-14);
                Assert.Equal(-(1 + r) * Math.Exp(-r) / 6, slope, 1e-14);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(47)]
    [InlineData(1100)]
    public void ProductsAndDistancesAreAddedToTheSums(int columns)
    {
        var matrix = new Matrix<float>(3, columns, Draw(3 * columns));
        float[] vector = Draw(columns - 1);
        double[] point = [0.5, -2, 3];
        double[] products = [1, 1, 1];
        double[] distances = [.. Enumerable.Repeat(1.0, columns)];

        MatrixVector.AddProducts(matrix, firstColumn: 1, vector, products);
        MatrixVector.AddSquaredDistances(matrix, point, distances);

        for (int row = 0; row < 3; row++)
            Assert.Equal(1 + vector.Select((x, i) => (double)x * matrix[row, i + 1]).Sum(), products[row], 1e-5);
        for (int i = 0; i < columns; i++)
            Assert.Equal(1 + point.Select((x, row) => Math.Pow(x - matrix[row, i], 2)).Sum(), distances[i], 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1_000_000)]
    public void SortingKeepsEveryTie(int levels)
    {
        for (int length = 0; length < 400; length++)
        {
            float[] values = [.. Draw(length).Select(value => MathF.Round(levels * value))];
            float[] expected = [.. values.Order()];
            Sorting.Sort(values);
            Assert.Equal(expected, values);
        }
    }

    private float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * _random.NextSingle()) - 1)];
}
