using CsCheck;
using FrechForest.Spaces;
using FrechForest.Spaces.Points;

namespace FrechForest.Core.Tests.Spaces;

/// <summary>What every point space must obey, checked on objects that a test draws as slots.</summary>
internal static class MetricLaws
{
    /// <summary>CsCheck's own seed fixes only the first case, so every case is drawn from one seeded stream.</summary>
    public static void ForAll<T>(Gen<T> cases, Action<T> law, int count = 60)
    {
        var stream = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
            cases.Sample(law, seed: new PCG(1, stream.Next64()).ToString(), iter: 1, threads: 1);
    }

    /// <summary>Evenly spread over the range, where CsCheck's doubles favour round numbers.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.UInt.Uniform.Select(bits => low + (high - low) * bits / uint.MaxValue);

    public static void IsAMetric(PointSpace space, Gen<double[]> objects) => ForAll(objects.Array[3], slots =>
        {
            (double[] a, double[] b, double[] c) = (
                space.Encode(slots[0]),
                space.Encode(slots[1]),
                space.Encode(slots[2])
            );
            Assert.Equal(space.Dimension, a.Length);
            Assert.Equal(0, space.Distance(a, space.Encode(slots[0])));
            Assert.Equal(space.Distance(a, b), space.Distance(b, a));
            Assert.InRange(
                space.Distance(a, c),
                double.Epsilon,
                (space.Distance(a, b) + space.Distance(b, c)) * (1 + 1e-9)
            );
        });

    /// <summary>
    /// No item beats the mean, nor does a step from it towards an item; and it decodes to a valid object.
    /// </summary>
    public static void HasAMean(PointSpace space, Gen<double[]> objects, bool decodes = true) =>
        ForAll(Gen.Select(objects, Between(0.01, 1)).Array[1, 12], sample =>
        {
            double[][] items = [.. sample.Select(item => space.Encode(item.Item1))];
            double[] weights = [.. sample.Select(item => item.Item2)];
            double Variance(double[] centre) =>
                items.Zip(weights, (item, weight) => weight * Math.Pow(space.Distance(centre, item), 2)).Sum();

            double[] mean = space.Mean(items, weights);
            double least = Variance(mean);
            Assert.InRange(least, 0, items.Min(Variance) * (1 + 1e-9) + 1e-20);
            Assert.InRange(least, 0, Variance(space.Mean([mean, items[^1]], [0.99, 0.01])) * (1 + 1e-9) + 1e-20);
            Assert.Equal(sample.Select(item => space.Encode(item.Item1)), items);
            if (decodes)
                Assert.Equal(space.Dimension, space.Encode(AsFloats(space.Decode(mean))).Length);
        });

    /// <summary>A damaged model file can hold any finite numbers.</summary>
    public static void SurvivesArbitraryPoints(PointSpace space)
    {
        double[] values = [0, 1, -1, 1e-300, 1e100, -1e160, double.Epsilon, double.MaxValue, double.MinValue];
        Gen<double> extremes = Gen.Int[0, values.Length - 1].Select(i => values[i]);
        Gen<double[]> points = Gen.OneOf(
            extremes.Array[space.Dimension],
            Between(-9, 9).Array[space.Dimension],
            Gen.Const(new double[space.Dimension])
        );
        ForAll(points.Array[2, 4], items =>
        {
            Assert.False(space.Distance(items[0], items[1]) < 0);
            Assert.Equal(space.DecodedLength, space.Decode(items[0]).Length);
            Assert.Equal(space.DecodedLength, space.Decode(space.Mean(items)).Length);
        });
    }

    public static double Between(this PointSpace space, double[] slots, double[] otherSlots) =>
        space.Distance(space.Encode(slots), space.Encode(otherSlots));

    public static double[] MeanOf(this PointSpace space, double[][] slots, double[]? weights = null) =>
        space.Decode(space.Mean([.. slots.Select(item => space.Encode(item))], weights));

    public static double[] Times(this double[] slots, double factor) => [.. slots.Select(slot => slot * factor)];

    public static double[] AsFloats(double[] slots) => [.. slots.Select(slot => (double)(float)slot)];

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    public static void AssertInvalid(string cause, Func<object> action) =>
        Assert.Equal(cause, Assert.Throws<InvalidObjectException>(action).Message);
}
