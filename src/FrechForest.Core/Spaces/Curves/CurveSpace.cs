using System.Runtime.CompilerServices;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Elastic;

namespace FrechForest.Spaces;

/// <summary>A distance between curves, with its mean.</summary>
public abstract class CurveSpace : IMeanSpace<Curve>
{
    private protected CurveSpace() { }

    /// <summary>
    /// Compares curves time by time: the root mean square difference over the times of both, interpolating where only
    /// one has a point. The mean averages, at each time, the curves that are observed there.
    /// </summary>
    public static CurveSpace Pointwise { get; } = new PointwiseSpace();

    /// <summary>
    /// The discrete Fréchet distance: the largest gap between matched points, under the best matching in order.
    /// </summary>
    /// <param name="timeScale">
    /// A point is (timeScale × time, value). With 0, as in the paper's formula, only values count.
    /// </param>
    public static CurveSpace Frechet(double timeScale = 0) => new ElasticSpace(PathCost.Maximum, timeScale, null);

    /// <summary>
    /// The sum of the gaps between matched points, under the best matching in order. With a time scale of 0.1 this is
    /// the distance of the authors' R package. It does not obey the triangle inequality.
    /// </summary>
    /// <param name="timeScale">A point is (timeScale × time, value).</param>
    public static CurveSpace FrechetSum(double timeScale = 0.1) => new ElasticSpace(PathCost.Sum, timeScale, null);

    /// <summary>
    /// Dynamic time warping: the square root of the sum of squared gaps between matched points, under the best matching
    /// in order. It does not obey the triangle inequality.
    /// </summary>
    /// <param name="window">
    /// How many positions apart matched points may be; no limit when null. It is widened to the difference in length
    /// where that is larger, so a matching always exists.
    /// </param>
    /// <param name="timeScale">A point is (timeScale × time, value).</param>
    public static CurveSpace DynamicTimeWarping(int? window = null, double timeScale = 0) =>
        new ElasticSpace(PathCost.SumOfSquares, timeScale, window);

    /// <inheritdoc/>
    public double Distance(Curve a, Curve b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return a.Dimensions == b.Dimensions
            ? Measure(a, b)
            : throw new ArgumentException("The curves differ in their number of dimensions.", nameof(b));
    }

    /// <summary>The Fréchet mean with equal weights.</summary>
    /// <param name="curves">At least one curve.</param>
    /// <exception cref="ArgumentException">There is no curve, or their dimensions differ.</exception>
    public Curve Mean(IReadOnlyList<Curve> curves) => Mean(curves, null);

    /// <summary>
    /// The weighted Fréchet mean. Under an elastic distance it is the best curve that a local search finds, and has no
    /// more points than the longest curve.
    /// </summary>
    /// <param name="curves">At least one curve.</param>
    /// <param name="weights">A weight for each curve, none negative and not all zero; equal weights when null.</param>
    /// <exception cref="ArgumentException">
    /// There is no curve, their dimensions differ, or the weights are not valid.
    /// </exception>
    [OverloadResolutionPriority(1)] // Null and collection expressions suit both overloads.
    public Curve Mean(IReadOnlyList<Curve> curves, IReadOnlyList<double>? weights)
    {
        double[] shares = Weights.Normalize(curves, weights);
        if (curves.Any(curve => curve.Dimensions != curves[0].Dimensions))
            throw new ArgumentException("The curves differ in their number of dimensions.", nameof(curves));
        Curve[] counted = [.. curves.Where((_, i) => shares[i] > 0)];
        return counted.Length == 1 ? counted[0] : Average(counted, Array.FindAll(shares, share => share > 0));
    }

    /// <inheritdoc cref="Mean(IReadOnlyList{Curve}, IReadOnlyList{double})"/>
    public Curve Mean(IReadOnlyList<Curve> curves, IReadOnlyList<float>? weights) =>
        Mean(curves, weights?.Select(weight => (double)weight).ToArray());

    Curve IMeanSpace<Curve>.Mean(IReadOnlyList<Curve> items, IReadOnlyList<double>? weights) => Mean(items, weights);

    private protected abstract double Measure(Curve a, Curve b);

    private protected abstract Curve Average(Curve[] curves, double[] weights);
}
