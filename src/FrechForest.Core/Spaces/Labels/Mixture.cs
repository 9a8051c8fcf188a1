using System.Runtime.CompilerServices;

namespace FrechForest.Spaces.Labels;

/// <summary>
/// What a mean is taken of: weighted training rows, and weighted means of other rows. It is reused between means.
/// </summary>
internal sealed class Mixture(int rowCount)
{
    private readonly double[] _weights = new double[rowCount];
    private readonly int[] _rows = new int[rowCount + 1];
    private int _count;

    /// <summary>The distinct rows, in the order in which they came.</summary>
    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, _count);

    public List<(object Mean, double Weight)> Means { get; } = [];

    public double WeightOf(int row) => _weights[row];

    /// <summary>Adds to a row's weight; <paramref name="weight"/> must be positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double weight)
    {
        ref double sum = ref _weights[row];
        _rows[_count] = row;
        _count += BitConverter.DoubleToInt64Bits(sum) == 0 ? 1 : 0;
        sum += weight;
    }

    /// <summary>The same for each of some rows in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
    {
        var (sums, distinct, count) = (_weights, _rows, _count);
        for (int i = 0; i < rows.Length; i++)
        {
            ref double sum = ref sums[rows[i]];
            distinct[count] = rows[i];
            count += BitConverter.DoubleToInt64Bits(sum) == 0 ? 1 : 0;
            sum += weights[i];
        }

        _count = count;
    }

    public Mixture Clear()
    {
        foreach (int row in Rows)
            _weights[row] = 0;
        _count = 0;
        Means.Clear();
        return this;
    }

    /// <summary>Replaces the contents by some rows, which count as often as they are listed.</summary>
    public Mixture Of(ReadOnlySpan<int> rows, double[] weights)
    {
        Clear();
        foreach (int row in rows)
            Add(row, weights[row]);
        return this;
    }
}
