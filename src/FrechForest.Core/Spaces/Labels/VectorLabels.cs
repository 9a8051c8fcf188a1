using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Labels;

/// <summary>
/// Labels in a flat space. NaN marks a gap, which takes no part in a slot's mean or in a loss. A mean has the layout of
/// a <see cref="VectorTable"/> row, with each slot's share of observed weight as its mask, so means of means are exact.
/// </summary>
internal sealed class VectorLabels(double[][] vectors, int dimension) : LabelSet<double[]>
{
    private readonly VectorTable _table = new(vectors, dimension);
    private int[]? _identity;
    private double[]? _sums;

    public override int Count => vectors.Length;

    public override int[] Identity => _identity ??= Identities.Of(vectors, Identities.Points);

    public override double ObservedShare => _table.HasGaps ? Sums.Skip(_table.MaskOffset).Sum() / dimension / Count : 1;

    /// <summary>Moves any vector to the nearest valid one; null when all are valid.</summary>
    public Func<double[], double[]>? Nearest { get; init; }

    private double[] Sums => _sums ??= SumAll();

    public override Func<double[], SplitCriterion> PrepareCriterion(bool exact, Workers workers) =>
        weights => new VectorCriterion(_table, weights);

    public override object Mean(Mixture mixture)
    {
        var mean = new double[_table.Stride];
        double total = 0;
        foreach (int row in mixture.Rows)
            total += Accumulate(mean, _table.Row(row), mixture.WeightOf(row));
        foreach (var (part, weight) in mixture.Means)
            total += Accumulate(mean, (double[])part, weight);
        for (int i = 0; i < mean.Length; i++)
            mean[i] /= total;
        return mean;
    }

    /// <summary>With gaps, the sum over the observed slots is scaled up to all of them.</summary>
    public override double Loss(int row, object mean)
    {
        var sums = (double[])ForHeldOut(row, mean);
        ReadOnlySpan<double> label = _table.Row(row);
        double loss = 0;
        int observed = 0;
        for (int i = 0; i < dimension; i++)
        {
            if (_table.HasGaps && label[_table.MaskOffset + i] == 0)
                continue;
            double error = label[i] - Offset(sums, i);
            loss += error * error;
            observed++;
        }

        return loss * dimension / Math.Max(1, observed);
    }

    /// <summary>
    /// Slots that the mean does not cover get the average of the other rows, or 0 if no other row observed them.
    /// </summary>
    public override object ForHeldOut(int row, object mean)
    {
        if (CoversAll(mean))
            return mean;
        double[] filled = [.. (double[])mean],
            sums = Sums;
        ReadOnlySpan<double> own = _table.Row(row);
        for (int i = 0, mask = _table.MaskOffset; i < dimension; i++, mask++)
        {
            if (filled[mask] == 0)
                (filled[i], filled[mask]) = (
                    sums[mask] > own[mask] ? (sums[i] - own[i]) / (sums[mask] - own[mask]) : -_table.Origin[i],
                    1
                );
        }

        return filled;
    }

    /// <summary>A slot that none of the averaged labels observed gets the average of all labels.</summary>
    public override double[] Resolve(object mean)
    {
        var vector = new double[dimension];
        for (int i = 0; i < dimension; i++)
            vector[i] = _table.Origin[i] + Offset((double[])mean, i);
        return vector;
    }

    public override LabelChart FitChart(double[] weights) => new FlatChart(this, vectors);

    /// <summary>The mean that resolves to a vector without gaps, or to the nearest valid one.</summary>
    public object MeanAt(double[] vector)
    {
        vector = Nearest?.Invoke(vector) ?? vector;
        var mean = new double[_table.Stride];
        for (int i = 0; i < dimension; i++)
            mean[i] = vector[i] - _table.Origin[i];
        if (_table.HasGaps)
            mean.AsSpan(_table.MaskOffset, dimension).Fill(1);
        return mean;
    }

    /// <summary>Whether any of the averaged labels observed the slot.</summary>
    public bool Covers(object mean, int slot) => !_table.HasGaps || ((double[])mean)[_table.MaskOffset + slot] > 0;

    public bool CoversAll(object mean) =>
        !_table.HasGaps || !((double[])mean).AsSpan(_table.MaskOffset, dimension).Contains(0);

    private static double Accumulate(Span<double> sum, ReadOnlySpan<double> values, double weight)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(sum);
        ReadOnlySpan<Vector256<double>> parts = MemoryMarshal.Cast<double, Vector256<double>>(values);
        for (int i = 0; i < sums.Length; i++)
            sums[i] += parts[i] * weight;
        return weight;
    }

    private double Offset(double[] mean, int slot) =>
        !_table.HasGaps ? mean[slot]
        : Covers(mean, slot) ? mean[slot] / mean[_table.MaskOffset + slot]
        : Sums[slot] / Math.Max(1, Sums[_table.MaskOffset + slot]);

    private double[] SumAll()
    {
        var sums = new double[_table.Stride];
        for (int row = 0; row < Count; row++)
            Accumulate(sums, _table.Row(row), 1);
        return sums;
    }
}
