using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using FrechForest.Spaces.Curves.Elastic;

namespace FrechForest.Benchmarks;

/// <summary>One series against 256 others under an elastic distance without a band.</summary>
[MemoryDiagnoser]
[InProcess]
public class KernelBenchmarks
{
    public const int Count = 256;

    private readonly ElasticKernel _widest = new(),
        _oneLane = new(width: 1);
    private readonly LanePack _pack = new();
    private readonly float[] _costs = new float[Count];
    private float[][] _series = [];
    private float[] _row = [];

    [Params(21, 150)]
    public int Length { get; set; }

    /// <summary>The Fréchet distance, or else dynamic time warping.</summary>
    [Params(true, false)]
    public bool TakesMaximum { get; set; }

    private ElasticRule Rule => new(TakesMaximum ? PathCost.Maximum : PathCost.SumOfSquares);

    [GlobalSetup]
    public void Prepare()
    {
        var random = new Random(1);
        _series =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(_ => Enumerable.Range(0, Length).Select(_ => random.NextSingle()).ToArray()),
        ];
        _pack.Load(_series, [.. Enumerable.Range(0, Count)], new SeriesLayout(1));
        _row = new float[Length];
    }

    /// <summary>A tight loop with one row of memory, no branch and no bounds check.</summary>
    [Benchmark(Baseline = true)]
    public float ScalarLoop()
    {
        for (int i = 0; i < Count; i++)
            _costs[i] = TakesMaximum
                ? Scalar<Yes>(_series[0], _series[i], _row)
                : Scalar<bool>(_series[0], _series[i], _row);
        return _costs[^1];
    }

    /// <summary>The kernel's own code on plain floats, which also advances two rows at a time.</summary>
    [Benchmark]
    public float OneLane() => Run(_oneLane);

    [Benchmark]
    public float AllLanes() => Run(_widest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float Scalar<TTakesMaximum>(float[] a, float[] b, float[] row)
        where TTakesMaximum : struct
    {
        Array.Fill(row, float.PositiveInfinity);
        fixed (
            float* costs = row,
                other = b
        )
        {
            for (int i = 0, length = b.Length; i < a.Length; i++)
            {
                float diagonal = i == 0 ? 0 : float.PositiveInfinity,
                    left = float.PositiveInfinity,
                    value = a[i];
                for (int j = 0; j < length; j++)
                {
                    float up = costs[j],
                        gap = (value - other[j]) * (value - other[j]),
                        cheapest = float.MinNative(float.MinNative(diagonal, up), left);
                    costs[j] = left =
                        typeof(TTakesMaximum) == typeof(Yes) ? float.MaxNative(cheapest, gap) : cheapest + gap;
                    diagonal = up;
                }
            }
        }

        return row[^1];
    }

    private float Run(ElasticKernel kernel)
    {
        kernel.Measure(Rule, _series[0], _pack, _costs);
        return _costs[^1];
    }

    private struct Yes;
}
