using System.Runtime.CompilerServices;

namespace FrechForest.Spaces;

internal static class Weights
{
    /// <summary>Checks the arguments of a mean and returns weights that add up to one.</summary>
    public static double[] Normalize<T>(
        IReadOnlyList<T> items,
        IReadOnlyList<double>? weights,
        [CallerArgumentExpression(nameof(items))] string? itemsName = null
    )
    {
        ArgumentNullException.ThrowIfNull(items, itemsName);
        if (items.Count == 0)
            throw new ArgumentException("A mean needs at least one item.", itemsName);
        if (weights is not null && weights.Count != items.Count)
            throw new ArgumentException($"There are {items.Count} items but {weights.Count} weights.", nameof(weights));

        var shares = new double[items.Count];
        double total = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            if (items[i] is null)
                throw new ArgumentException($"Item {i} is null.", itemsName);
            shares[i] = weights?[i] ?? 1;
            if (!double.IsFinite(shares[i]) || shares[i] < 0)
                throw new ArgumentException($"Weight {i} is negative or not finite.", nameof(weights));
            total += shares[i];
        }

        if (total == 0 || double.IsInfinity(total))
            throw new ArgumentException("The weights must have a positive, finite sum.", nameof(weights));
        for (int i = 0; i < shares.Length; i++)
            shares[i] /= total;
        return shares;
    }
}
