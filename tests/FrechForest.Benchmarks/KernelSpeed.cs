using System.Diagnostics;
using System.Runtime.Intrinsics;
using FrechForest.Spaces.Curves.Elastic;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>The distance kernel beside scalar code, and a whole fit on long series beside the kernel.</summary>
internal static class KernelSpeed
{
    public static void Print()
    {
        PrintRows();
        if (!Vector512.IsHardwareAccelerated)
            return;
        ProcessStartInfo narrower = Child.Self("kernel-rows");
        narrower.Environment["DOTNET_EnableAVX512"] = "0";
        Console.Write(Child.Run(narrower));
    }

    public static void PrintRows()
    {
        var (name, bar) =
            Vector512.IsHardwareAccelerated ? ("AVX-512", 10)
            : Vector256.IsHardwareAccelerated ? ("AVX2", 5)
            : ("128 bits", 0);
        foreach (bool takesMaximum in new[] { true, false })
        {
            var kernels = new KernelBenchmarks { Length = 150, TakesMaximum = takesMaximum };
            kernels.Prepare();
            if (kernels.ScalarLoop() != kernels.AllLanes())
                throw new InvalidOperationException("The kernel and the scalar loop disagree.");
            double Speed(Func<float> run) =>
                KernelBenchmarks.Count * 150 * 150 / 1e9 / Measure.Warm(() => run(), 21, warmUpSeconds: 0.3);
            double scalar = Math.Max(Speed(kernels.ScalarLoop), Speed(kernels.OneLane)),
                wide = Speed(kernels.AllLanes);
            Measure.Row(
                $"Kernel, {(takesMaximum ? "Fréchet" : "time warping")}, {name}",
                $"{wide:F1} G cells/s",
                $"best scalar {scalar:F2} G cells/s",
                $"{wide / scalar:F1}× faster"
            );
        }
    }

    public static void PrintLongSeries()
    {
        var set = new ArchiveSet("OSULeaf");
        float[][] series = [.. set.Training.GetColumn<float[]>("Channel0"), .. set.Test.GetColumn<float[]>("Channel0")];
        var (kernel, pack, costs) = (new ElasticKernel(), new LanePack(), new float[series.Length]);
        pack.Load(series, [.. Enumerable.Range(0, series.Length)], new SeriesLayout(1));
        double matrix = Measure.Seconds(() =>
            Array.ForEach(series, single => kernel.Measure(new ElasticRule(PathCost.SumOfSquares), single, pack, costs))
        );
        double ours = Measure.Warm(() => set.Predict(seed: 0), 3, warmUpSeconds: 1);
        Measure.Row(
            "OSULeaf, train and test",
            $"{ours:F2} s",
            $"one full matrix of {series.Length} series {matrix:F2} s",
            $"{ours / matrix:F2}× the time"
        );
    }
}
