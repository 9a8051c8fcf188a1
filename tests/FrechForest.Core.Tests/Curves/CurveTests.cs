using FrechForest.Spaces;

namespace FrechForest.Core.Tests.Curves;

public class CurveTests
{
    [Fact]
    public void PointsAreSortedMissingOnesDroppedAndRepeatsKept()
    {
        var curve = new Curve([3f, 1, 2, 1, float.NaN, 1], [30f, 10, float.NaN, 20, 99, 90]);
        Assert.Equal([1, 1, 1, 3], curve.Times);
        Assert.Equal([10, 20, 90, 30], curve.Values);
        Assert.Equal((40, 35), (curve.ValueAt(1), curve.ValueAt(2)));
        Assert.Equal([40, 40, 40, 30], curve.Sample(curve.TimeArray));
    }

    [Fact]
    public void TheArraysAreCopied()
    {
        double[] times = [0, 1],
            values = [5, 6];
        var curve = new Curve(times, values);
        (times[0], values[0]) = (-1, -1);
        Assert.Equal((0, 5), (curve.Times[0], curve.Values[0]));
    }

    [Fact]
    public void ValuesAreLinearBetweenPointsAndConstantOutside()
    {
        var curve = new Curve([0f, 2, 6], [0f, 4, 0]);
        double[] times = [7, -1, 1, 2, 5, double.NaN, 0.5],
            expected = [0, 0, 2, 4, 1, double.NaN, 1];
        Assert.Equal(expected, times.Select(time => curve.ValueAt(time)));
        Assert.Equal(expected, curve.Sample(times));
    }

    [Theory]
    [InlineData(new[] { 0f, 1 }, new[] { 1f }, "2 times, 1 values")]
    [InlineData(new[] { 0f, 1 }, new[] { 1f, float.PositiveInfinity }, "slot 1 is infinite")]
    [InlineData(new[] { 0f }, new[] { float.NaN }, "no observed point")]
    public void ABadCurveIsRefusedWithTheCause(float[] times, float[] values, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new Curve(times, values)).Message);
}
