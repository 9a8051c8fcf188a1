using CsCheck;
using FrechForest.Spaces.Images;
using static FrechForest.Core.Tests.Spaces.MetricLaws;

namespace FrechForest.Core.Tests.Spaces;

public class ImageSpaceTests
{
    private static readonly SlicedWassersteinSpace Space = new(48, 8);
    private static readonly Gen<double[]> Images = Between(0, 255).Array[48];

    [Fact]
    public void ObeysTheLaws()
    {
        IsAMetric(Space, Images);
        HasAMean(Space, Images, decodes: false);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 2)]
    [InlineData(4, 3)]
    public void AMovedFigureIsAsFarAsItsShiftOverRootTwo(int right, int down) =>
        ForAll(Between(0, 1).Array[9], figure =>
        {
            double[] before = new double[48],
                after = new double[48];
            for (int i = 0; i < figure.Length; i++)
                before[i / 3 * 8 + i % 3] = after[(i / 3 + down) * 8 + i % 3 + right] = figure[i];
            Assert.Equal(double.Hypot(right, down) / Math.Sqrt(2), Space.Between(before, after), 1e-4);
        });

    [Fact]
    public void SplittingADotInTwoCostsTheWayOfEachHalf() =>
        Assert.Equal(
            1,
            new SlicedWassersteinSpace(9, 0).Between([0, 0, 0, 0, 1, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0, 0, 0, 1]),
            1e-4
        );

    [Fact]
    public void BrightnessAndACommonHalfTurnDoNotCount() =>
        ForAll(Images.Array[2], pair =>
            Assert.Equal(
                Space.Between(pair[0], pair[1]),
                Space.Between([.. pair[0].Times(1e30).Reverse()], [.. pair[1].Times(1e-30).Reverse()]),
                1e-10
            )
        );

    [Fact]
    public void ABlackImageIsAnEvenlyGreyOne() =>
        Assert.Equal(0, Space.Between(new double[48], [.. Enumerable.Repeat(7.0, 48)]));

    [Fact]
    public void AnImageCannotBeDecoded() =>
        Assert.Throws<NotSupportedException>(() => Space.Decode(Space.Encode(new double[48])));

    [Fact]
    public void InvalidImagesNameTheCause()
    {
        AssertInvalid("the pixel in slot 2 is negative", () => new SlicedWassersteinSpace(4, 0).Encode([1, 0, -1, 0]));
        AssertInvalid("it has 2 slots where 48 are expected", () => Space.Encode([1, 2]));
        AssertInvalid("48 pixels are not a square image, so the width must be given", () =>
            new SlicedWassersteinSpace(48, 0)
        );
        AssertInvalid("48 pixels do not fill rows of width 5", () => new SlicedWassersteinSpace(48, 5));
    }
}
