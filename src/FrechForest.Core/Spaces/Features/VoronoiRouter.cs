using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Features;

/// <summary>Routes by comparing two distances of a <see cref="RowMetric{T}"/>.</summary>
/// <param name="metric">The distance.</param>
/// <param name="prepareCenter">Turns a centre into the form in which the metric holds its objects.</param>
internal sealed class VoronoiRouter<T>(RowMetric<T> metric, Func<object, T> prepareCenter) : Router
    where T : class
{
    // Rows are measured in batches so that their packed copy stays in the processor's cache.
    private const int BatchRows = 256;

    private readonly Scratch<float> _toLeft = new();
    private readonly Scratch<float> _toRight = new();
    private BatchDistance<T>? _batch;

    public override void Route(in Split split, IReadOnlyList<object> centers, ReadOnlySpan<int> rows, Partition sides)
    {
        if (metric.Cache is { } cache && (split.Left | split.Right) >= 0)
        {
            sides.Fill(rows, new NearerRule(cache[split.Left], cache[split.Right]));
            return;
        }

        _batch ??= metric.CreateBatch();
        T left = split.Left >= 0 ? metric.Items[split.Left]! : prepareCenter(centers[~split.Left]);
        T right = split.Right >= 0 ? metric.Items[split.Right]! : prepareCenter(centers[~split.Right]);
        Scratch<float>.Lease toLeft = _toLeft.Lend(rows.Length),
            toRight = _toRight.Lend(rows.Length);
        for (int first = 0; first < rows.Length; first += BatchRows)
        {
            _batch.Load(rows.Slice(first, Math.Min(BatchRows, rows.Length - first)));
            _batch.Measure(left, toLeft.Span[first..]);
            _batch.Measure(right, toRight.Span[first..]);
        }

        sides.Fill(rows, new ByPosition(toLeft, toRight));
    }
}

/// <summary>Sends a row to the nearer representative, given each row's distance to both.</summary>
internal readonly struct NearerRule(float[] toLeft, float[] toRight) : ISideRule
{
    public bool GoesRight(int position, int row) => Split.IsNearerRight(toLeft[row], toRight[row]);
}

// It is not nested in the generic class, where shared code would keep it from being inlined.
file readonly struct ByPosition(Scratch<float>.Lease toLeft, Scratch<float>.Lease toRight) : ISideRule
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool GoesRight(int position, int row) => Split.IsNearerRight(toLeft.Span[position], toRight.Span[position]);
}
