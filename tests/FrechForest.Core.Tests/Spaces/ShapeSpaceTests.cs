using CsCheck;
using FrechForest.Spaces.Shapes;
using static FrechForest.Core.Tests.Spaces.MetricLaws;

namespace FrechForest.Core.Tests.Spaces;

public class ShapeSpaceTests
{
    [Theory]
    [InlineData(6, 2)]
    [InlineData(16, 2)]
    [InlineData(9, 3)]
    [InlineData(12, 3)]
    [InlineData(24, 3)]
    public void ObeysTheLawsForUnrelatedShapes(int slotCount, int dimensions)
    {
        var space = new ShapeSpace(slotCount, dimensions);
        IsAMetric(space, Between(-1, 1).Array[slotCount]);
        HasAMean(space, Between(-1, 1).Array[slotCount]);
        SurvivesArbitraryPoints(space);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(3.0)]
    public void NoItemBeatsTheMeanOfSimilarShapesEvenIfTheyAreNearlyALine(double thickness) =>
        HasAMean(
            new ShapeSpace(15, 3),
            Between(-0.2, 0.2)
                .Array[15]
                .Select(noise =>
                    noise.Select((value, i) => value + (i % 3 == 0 ? i / 3 : thickness * (i % 2))).ToArray()
                )
        );

    [Theory]
    [InlineData(2, 1e-30)]
    [InlineData(2, 1e30)]
    [InlineData(3, 1e-30)]
    [InlineData(3, 1e30)]
    public void PositionScaleAndRotationDoNotCount(int dimensions, double scale) =>
        ForAll(Gen.Select(Between(-1, 1).Array[12].Array[2], Between(-4, 4)), drawn =>
        {
            (double[][] shapes, double angle) = drawn;
            var space = new ShapeSpace(12, dimensions);
            double[] moved = Move(shapes[0], dimensions, angle).Times(scale);
            Assert.Equal(0, space.Between(shapes[0], moved), 1e-13);
            Assert.Equal(space.Between(shapes[0], shapes[1]), space.Between(moved, shapes[1]), 1e-13);
        });

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-10)]
    public void ARhombusIsAsFarFromASquareAsTheSineOfTheirAngle(double stretch)
    {
        double expected = stretch / Math.Sqrt(1 + stretch * stretch),
            wide = 1 + stretch,
            low = 1 - stretch;
        Assert.Equal(
            expected,
            new ShapeSpace(8, 2).Between([1, 0, 0, 1, -1, 0, 0, -1], [wide, 0, 0, low, -wide, 0, 0, -low]),
            1e-15
        );
        Assert.Equal(
            expected,
            new ShapeSpace(12, 3).Between(
                [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0],
                [0, wide, 0, 0, 0, low, 0, -wide, 0, 0, 0, -low]
            ),
            1e-15
        );
    }

    [Fact]
    public void AMirrorImageIsAnotherShape()
    {
        Assert.Equal(1, new ShapeSpace(8, 2).Between([1, 0, 0, 1, -1, 0, 0, -1], [1, 0, 0, -1, -1, 0, 0, 1]), 1e-14);

        // The best rotation matches two of a regular tetrahedron's three equal axes and opposes the third: a cosine of
        // 1/3.
        double[] tetrahedron = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
        Assert.Equal(Math.Sqrt(8) / 3, new ShapeSpace(12, 3).Between(tetrahedron, tetrahedron.Times(-1)), 1e-14);
    }

    [Fact]
    public void TheMeanOfTwoOppositeRhombiIsASquareThatFacesAsTheFirst() =>
        AssertClose(
            [0.5, 0, 0, 0.5, -0.5, 0, 0, -0.5],
            new ShapeSpace(8, 2).MeanOf([
                [3, 0, 0, 2, -3, 0, 0, -2],
                Move([2, 0, 0, 3, -2, 0, 0, -3], 2, 2),
            ]),
            1e-10
        );

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheMeanFacesAsTheHeaviestItem(int dimensions) => ForAll(Between(-1, 1).Array[12], shape =>
        {
            var space = new ShapeSpace(12, dimensions);
            AssertClose(
                space.Encode(shape),
                space.MeanOf([Move(shape, dimensions, 1), shape, Move(shape, dimensions, 3)], [1, 2, 1]),
                1e-10
            );
        });

    [Fact]
    public void InvalidShapesNameTheCause()
    {
        AssertInvalid("all landmarks are at one point", () =>
            new ShapeSpace(6, 2).Encode([0.1, 0.7, 0.1, 0.7, 0.1, 0.7])
        );
        AssertInvalid("it has 2 slots where 6 are expected", () => new ShapeSpace(6, 2).Encode([1, 2]));
        AssertInvalid("10 slots are not 3 or more landmarks of 3 coordinates each", () => new ShapeSpace(10, 3));
        AssertInvalid("4 slots are not 3 or more landmarks of 2 coordinates each", () => new ShapeSpace(4, 2));
        AssertInvalid("a shape has 2 or 3 dimensions, not 4", () => new ShapeSpace(12, 4));
    }

    private static double[] Move(double[] shape, int dimensions, double angle)
    {
        double[] moved = [.. shape.Select((value, i) => value + 3 + i % dimensions)];
        (double sin, double cos) = Math.SinCos(angle);
        for (int i = 0; i < moved.Length; i++)
        {
            if (i % dimensions != 0)
                (moved[i - 1], moved[i]) = (cos * moved[i - 1] - sin * moved[i], sin * moved[i - 1] + cos * moved[i]);
        }

        return moved;
    }
}
