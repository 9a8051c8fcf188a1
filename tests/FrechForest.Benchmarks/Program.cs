using System.Globalization;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Running;
using FrechForest.Benchmarks;
using FrechForest.Testing;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["kernels"]:
        BenchmarkRunner.Run<KernelBenchmarks>();
        return 0;
    case ["ensemble", .. var names] when Directory.Exists(Repository.DataFolder):
        return EnsembleBenchmarks.Run(names);
    case ["comparison", .. var sizes]:
        int[] counts = sizes.Length == 0 ? [300, 10_000, 100_000] : Array.ConvertAll(sizes, int.Parse);
        Child.OnOneThread(() => Comparison.Print(counts), args);
        return 0;
    case ["all"] when Directory.Exists(Repository.DataFolder):
        return Child.Show("comparison") | Child.Show() | Child.Show("ensemble");
    case ["scoring-growth-rows"]:
        ScoringCosts.PrintGrowth();
        return 0;
    case ["air-speed-rows"]:
        AirQualitySpeed.Print();
        return 0;
    case ["explanation-rows"]:
        ExplanationCosts.Print();
        return 0;
    case ["ensemble-air-speed-rows"]:
        EnsembleAirQuality.PrintSpeed();
        return 0;
    case ["scoring-row", var path]:
        ScoringCosts.ScoreAndPrint(path);
        return 0;
    case ["kernel-rows"]:
        KernelSpeed.PrintRows();
        return 0;
    case ["loading-row", var warmUpPath, var path]:
        LoadingSpeed.LoadAndPrint(warmUpPath, path);
        return 0;
    case ["sparse-row", var task, var trainer]:
        SparseSpeed.FitAndPrint(task, trainer);
        return 0;
    case ["scaling-row", var rows]:
        ScalingSpeed.FitAndPrint(int.Parse(rows, CultureInfo.InvariantCulture));
        return 0;
}

Dictionary<string, Action> sections = new()
{
    ["air-speed"] = () => Child.OnOneThread(AirQualitySpeed.Print, "air-speed-rows"),
    ["scoring"] = ScoringCosts.Print,
    ["scoring-growth"] = () => Child.OnOneThread(ScoringCosts.PrintGrowth, "scoring-growth-rows"),
    ["explanations"] = () => Child.OnOneThread(ExplanationCosts.Print, "explanation-rows"),
    ["regions"] = EnsembleTasks.PrintRegions,
    ["scenario-speed"] = ScalingSpeed.PrintAgainstPeer,
    ["kernel-speed"] = KernelSpeed.Print,
    ["long-series-speed"] = KernelSpeed.PrintLongSeries,
    ["threads"] = ScalingSpeed.PrintThreads,
    ["scaling"] = ScalingSpeed.PrintRows,
    ["loading"] = LoadingSpeed.Print,
    ["sparse"] = SparseSpeed.Print,
    ["curve-accuracy"] = CurveAccuracy.Print,
    ["archive-accuracy"] = ArchiveAccuracy.Print,
    ["survival-accuracy"] = SurvivalAccuracy.Print,
    ["survival-speed"] = SurvivalSpeed.PrintAgainstRanger,
    ["survival-scaling"] = SurvivalSpeed.PrintRows,
    ["digit-accuracy"] = DigitAccuracy.Print,
};
if (args.Except(sections.Keys).Any() || !Directory.Exists(Repository.DataFolder))
{
    Console.Error.WriteLine(
        "Give no argument for the forest, 'ensemble' for the ensemble, 'comparison' for all learners, "
            + "'all' for those three, 'kernels' for BenchmarkDotNet, or some of: "
            + $"{string.Join(", ", sections.Keys)}."
    );
    Console.Error.WriteLine("The real data sets must be in the folder that FRECHFOREST_DATA names.");
    return 2;
}

Console.WriteLine(
    $".NET {Environment.Version}, {Environment.ProcessorCount} cores, "
        + $"AVX-512 {(Vector512.IsHardwareAccelerated ? "on" : "off")}.\n"
);
Console.WriteLine("| Task | FrechForest.ML | Compared with | Outcome |\n|---|---|---|---|");
foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
    sections[name]();
return 0;
