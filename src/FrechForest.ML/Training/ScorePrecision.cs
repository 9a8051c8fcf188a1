using System.Runtime.InteropServices;
using FrechForest.ML.Columns;

namespace FrechForest.ML.Training;

/// <summary>
/// Training works in doubles, but ML.NET's scores are floats. Labels that floats cannot tell apart are refused.
/// </summary>
internal static class ScorePrecision
{
    private const int SampledRows = 512;

    // Rounding by a tenth of the standard deviation would cost 1% of the explained variance; this costs 0.01%.
    private const double LargestShareOfSpread = 0.01;

    // Labels that agree to this many digits are one number, computed in different ways.
    private const double DoubleRounding = 1e-14;

    public static void Check(ColumnData labels)
    {
        int stride = 1 + (labels.Count / SampledRows);
        var slots = new Dictionary<int, Spread>();
        double rounding = 0,
            size = 0,
            count = 0;
        for (int row = 0; row < labels.Count; row += stride)
        {
            var (numbers, period) = labels.Binding.ScoredNumbers(labels.Item(row)!);
            for (int i = 0; i < numbers.Length; i++)
            {
                double number = numbers[i],
                    lost = number - (float)number;
                if (double.IsNaN(number))
                    continue;
                CollectionsMarshal.GetValueRefOrAddDefault(slots, i % period, out _).Add(number);
                (rounding, size, count) = (rounding + (lost * lost), size + (number * number), count + 1);
            }
        }

        double spread = slots.Values.Sum(slot => slot.SumOfSquares);
        if (
            rounding > LargestShareOfSpread * LargestShareOfSpread * spread
            && spread > DoubleRounding * DoubleRounding * size
        )
        {
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"Column '{labels.Binding.Name}': the labels vary by about {Math.Sqrt(spread / count):G2}, but scores are floats, which would round them by about {Math.Sqrt(rounding / count):G2}. Subtract their offset, or change their unit."
                )
            );
        }
    }

    /// <summary>Welford's running sum of squares, which an offset does not disturb.</summary>
    private struct Spread
    {
        private double _mean;
        private long _count;

        public double SumOfSquares { get; private set; }

        public void Add(double number)
        {
            double before = number - _mean;
            _mean += before / ++_count;
            SumOfSquares += before * (number - _mean);
        }
    }
}
