using FrechForest.Spaces;
using FrechForest.Spaces.Classes;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class CriterionTests
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 30)];
    private static readonly double[] Weights = [.. Uniform(30, 9).Select(weight => weight + 0.1)];

    [Theory]
    [InlineData(1, false, 0)]
    [InlineData(13, false, 1e9)]
    [InlineData(5, true, 0)]
    [InlineData(25, true, 1e9)]
    public void TheGainOfVectorsIsTheDropInSquaresOverTheObservedSlots(int dimension, bool hasGaps, double offset)
    {
        double[][] vectors =
        [
            .. Rows.Select(row =>
                Uniform(dimension, row)
                    .Select((value, slot) => hasGaps && (row + slot) % 3 == 0 ? double.NaN : value)
                    .ToArray()
            ),
        ];
        AssertGains(
            new VectorLabels(
                [.. vectors.Select(vector => vector.Select(value => value + offset).ToArray())],
                dimension
            ),
            vectors,
            exact: false
        );
    }

    [Fact]
    public void TheGainOfClassesIsThatOfTheirOneHotVectors()
    {
        int[] classes = [.. Rows.Select(row => row * row % 5)];
        AssertGains(
            new ClassLabels(classes, 7),
            [.. classes.Select(@class => Enumerable.Range(0, 7).Select(slot => slot == @class ? 1.0 : 0).ToArray())],
            exact: false
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RealMeansAndLandmarkCoordinatesBothRecoverAFlatSpace(bool exact)
    {
        double[][] vectors = [.. Rows.Select(row => Uniform(3, 100 * row * row))];
        AssertGains(new MetricLabels<double[]>(new EuclideanSpace(3), vectors, Identities.Points), vectors, exact);
    }

    private static void AssertGains(LabelSet labels, double[][] vectors, bool exact)
    {
        double Squares(int[] rows) =>
            Enumerable
                .Range(0, vectors[0].Length)
                .Sum(slot =>
                {
                    int[] observed = [.. rows.Where(row => !double.IsNaN(vectors[row][slot]))];
                    double mean =
                        observed.Sum(row => Weights[row] * vectors[row][slot]) / observed.Sum(row => Weights[row]);
                    return observed.Sum(row => Weights[row] * Math.Pow(vectors[row][slot] - mean, 2));
                });

        SplitCriterion criterion = labels.PrepareCriterion(exact, OneThread)(Weights);
        foreach (int[] node in new[] { Rows, Rows[5..17] })
        {
            criterion.BeginNode(node);
            for (int cut = 1; cut < node.Length; cut++)
                Assert.Equal(
                    Squares(node) - Squares(node[..cut]) - Squares(node[cut..]),
                    criterion.Gain(node.AsSpan(..cut), node.AsSpan(cut..)),
                    1e-5
                );
        }
    }
}
