using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FrechForest.Spaces.Labels;

/// <summary>
/// The drop in variance of vectors, from the weighted sum of the smaller child alone. No mean is formed.
/// </summary>
internal sealed class VectorCriterion(VectorTable table, double[] weights) : SplitCriterion
{
    // Below this share of a slot's weight, what subtraction leaves of the other child is rounding error.
    private const double NegligibleShare = 1e-12;

    private readonly Vector256<double>[] _node = new Vector256<double>[table.Stride / VectorTable.Lanes];
    private readonly Vector256<double>[] _child = new Vector256<double>[table.Stride / VectorTable.Lanes];
    private readonly int _valueVectors = table.MaskOffset / VectorTable.Lanes;
    private double _nodeWeight;

    /// <summary>Leaves the node's mean, and with gaps each slot's weight, in <see cref="_node"/>.</summary>
    public override void BeginNode(ReadOnlySpan<int> rows)
    {
        _nodeWeight = Sum(rows, _node);
        for (int i = 0; i < _valueVectors; i++)
        {
            Vector256<double> weight = table.HasGaps ? _node[_valueVectors + i] : Vector256.Create(_nodeWeight);
            _node[i] = (_node[i] / weight) & Vector256.GreaterThan(weight, Vector256<double>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Gain(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        double weight = Sum(left.Length <= right.Length ? left : right, _child);
        Vector256<double> gain = Vector256<double>.Zero;
        if (!table.HasGaps)
        {
            for (int i = 0; i < _valueVectors; i++)
            {
                Vector256<double> excess = _child[i] - (_node[i] * weight);
                gain += excess * excess;
            }

            double rest = _nodeWeight - weight;
            return rest > NegligibleShare * _nodeWeight ? Total(gain) * _nodeWeight / (weight * rest) : 0;
        }

        for (int i = 0; i < _valueVectors; i++)
        {
            Vector256<double> all = _node[_valueVectors + i],
                mine = _child[_valueVectors + i],
                rest = all - mine;
            Vector256<double> excess = _child[i] - (_node[i] * mine);
            gain +=
                (excess * excess * all / (mine * rest))
                & Vector256.GreaterThan(Vector256.MinNative(mine, rest), all * NegligibleShare);
        }

        return Total(gain);
    }

    private static double Total(Vector256<double> lanes) => lanes[0] + lanes[2] + (lanes[1] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum(ReadOnlySpan<int> rows, Vector256<double>[] sums)
    {
        ref Vector256<double> data = ref Unsafe.As<double, Vector256<double>>(
            ref MemoryMarshal.GetArrayDataReference(table.Data)
        );
        double[] rowWeights = weights;
        nint stride = sums.Length;
        double total = 0;
        int done = 0;

        // Three sums at a time hide the latency of the additions.
        for (; done + 3 <= sums.Length; done += 3)
        {
            Vector256<double> first = default,
                second = default,
                third = default;
            total = 0;
            foreach (int row in rows)
            {
                double weight = rowWeights[row];
                ref Vector256<double> values = ref Unsafe.Add(ref data, (row * stride) + done);
                first += values * weight;
                second += Unsafe.Add(ref values, 1) * weight;
                third += Unsafe.Add(ref values, 2) * weight;
                total += weight;
            }

            (sums[done], sums[done + 1], sums[done + 2]) = (first, second, third);
        }

        for (; done < sums.Length; done++)
        {
            Vector256<double> sum = default;
            total = 0;
            foreach (int row in rows)
            {
                double weight = rowWeights[row];
                sum += Unsafe.Add(ref data, (row * stride) + done) * weight;
                total += weight;
            }

            sums[done] = sum;
        }

        return total;
    }
}
