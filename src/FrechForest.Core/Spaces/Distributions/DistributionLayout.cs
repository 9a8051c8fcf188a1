using FrechForest.Spaces.Distributions;

namespace FrechForest.Spaces;

/// <summary>How the slots of a vector describe a distribution on the line.</summary>
public sealed class DistributionLayout
{
    private DistributionLayout(DistributionKind kind, double[] knots) => (Kind, Knots) = (kind, knots);

    /// <summary>
    /// The slots are draws from the distribution, in any order; their number may vary from row to row. A prediction is
    /// a sorted sample of the column's size, or of 360 values when the size varies.
    /// </summary>
    public static DistributionLayout Samples { get; } = new(DistributionKind.Samples, []);

    internal DistributionKind Kind { get; }

    /// <summary>The bin edges or the levels; empty for samples. Not to be changed.</summary>
    internal double[] Knots { get; }

    /// <summary>
    /// Each slot is the mass of a bin, as a count or a share, spread evenly over the bin. Multiply densities by the
    /// widths of their bins if those differ. A prediction gives shares that add up to one.
    /// </summary>
    /// <param name="binEdges">Finite, increasing edges, one more than there are slots.</param>
    /// <exception cref="ArgumentException">
    /// There are fewer than two edges, or they are not finite and increasing.
    /// </exception>
    public static DistributionLayout Histogram(IReadOnlyList<double> binEdges) =>
        new(
            DistributionKind.Histogram,
            CopyIncreasing(binEdges, nameof(binEdges), 2, -Limits.Magnitude, Limits.Magnitude)
        );

    /// <summary>
    /// Each slot is the quantile at a level, and stands for all levels that are nearer to its own than to another.
    /// A prediction gives the quantiles at the same levels.
    /// </summary>
    /// <param name="levels">Increasing levels from 0 to 1, one for each slot.</param>
    /// <exception cref="ArgumentException">There is no level, or the levels do not increase from 0 to 1.</exception>
    public static DistributionLayout Quantiles(IReadOnlyList<double> levels) =>
        new(DistributionKind.Quantiles, CopyIncreasing(levels, nameof(levels), 1, 0, 1));

    private static double[] CopyIncreasing(
        IReadOnlyList<double> values,
        string name,
        int fewest,
        double lowest,
        double highest
    )
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] knots = [.. values];
        if (knots.Length < fewest)
            throw new ArgumentException($"There must be {fewest} or more values, but there are {knots.Length}.", name);
        for (int i = 0; i < knots.Length; i++)
        {
            if (!(knots[i] >= lowest && knots[i] <= highest))
                throw new ArgumentException(
                    FormattableString.Invariant(
                        $"Value {i} is {knots[i]}, not a number from {lowest:G3} to {highest:G3}."
                    ),
                    name
                );
            if (i > 0 && knots[i] <= knots[i - 1])
                throw new ArgumentException(
                    $"The values must increase, but value {i} is not above value {i - 1}.",
                    name
                );
        }

        return knots;
    }
}
