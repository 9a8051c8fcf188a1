using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrechForest.Numerics;

internal static class Sorting
{
    private const int MostCounted = 384;

    /// <summary>
    /// Sorts finite numbers, with −0 and 0 as one. Each of a few is placed by counting those below it. That takes more
    /// comparisons than a quicksort, but they fill SIMD lanes, and no branch depends on them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<float> values)
    {
        if (values.Length > MostCounted)
        {
            values.Sort();
            return;
        }

        int lanes = Vector<float>.Count;
        Span<float> unsorted = stackalloc float[values.Length + (2 * lanes)];
        Span<int> ranks = stackalloc int[unsorted.Length];
        values.CopyTo(unsorted);
        for (int start = 0; start < values.Length; start += 2 * lanes)
        {
            var (first, second) = (
                new Vector<float>(unsorted[start..]),
                new Vector<float>(unsorted[(start + lanes)..])
            );
            Vector<int> belowFirst = default;
            Vector<int> belowSecond = default;
            foreach (float value in values)
            {
                // A comparison that holds gives −1.
                belowFirst -= Vector.LessThan(new Vector<float>(value), first);
                belowSecond -= Vector.LessThan(new Vector<float>(value), second);
            }

            belowFirst.CopyTo(ranks[start..]);
            belowSecond.CopyTo(ranks[(start + lanes)..]);
        }

        // Equal numbers share the first of their places, and the rest are filled from there.
        values.Fill(float.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
            values[ranks[i]] = unsorted[i];
        float highest = float.NegativeInfinity;
        foreach (ref float value in values)
            value = highest = float.MaxNative(highest, value);
    }
}
