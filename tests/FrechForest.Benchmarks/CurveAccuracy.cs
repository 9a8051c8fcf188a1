using FrechForest.ML.Samples;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>Errors in predicting curves, with default options, beside extra trees on the same data.</summary>
internal static class CurveAccuracy
{
    private const int TestRows = 500;

    public static void Print()
    {
        AirQualityDay[] days = AirDays();
        int[] seeds = [.. Enumerable.Range(101, 10)];
        double[] ours = [.. seeds.Select(seed => AirQuality.OutOfBagError(Fit(days, AirOptions(seed))))];
        double[] flat =
        [
            .. FlatTrees
                .Run(seeds.Select(seed => FlatAir(days, seed)))
                .Select(result => PooledError.Of(days.Select(Afternoon), result.Predictions)),
        ];
        Measure.Row(
            "Air quality, out-of-bag MSE, 10 seeds",
            Measure.Spread(ours, "F3"),
            $"ExtraTrees {Measure.Spread(flat, "F3")}",
            Change(ours, flat)
        );

        PrintScenario(new Simulation(100), dataSets: 40, largestRatio: 1);
        PrintScenario(new Simulation(1000), dataSets: 5, largestRatio: 1);
        PrintScenario(new Simulation(100) { MissingShare = 0.3 }, dataSets: 40, largestRatio: 0.9);
    }

    private static void PrintScenario(Simulation simulation, int dataSets, double largestRatio)
    {
        var sets = Enumerable
            .Range(1000, dataSets)
            .Select(seed =>
                (
                    Seed: seed,
                    Training: simulation.Generate(seed),
                    Test: (simulation with { Rows = TestRows }).Generate(seed + 1000)
                )
            )
            .ToArray();
        double[] ours =
        [
            .. sets.Select(set =>
                PooledError.Of(
                    Fit(set.Training, ScenarioOptions(set.Seed)).Transform(Context.Data.LoadFromEnumerable(set.Test)),
                    "Y"
                )
            ),
        ];
        double[] flat =
        [
            .. FlatTrees
                .Run(sets.Select(set => FlatScenario(set.Training, set.Test, set.Seed)))
                .Zip(sets, (result, set) => PooledError.Of(set.Test.Select(row => row.Y), result.Predictions)),
        ];
        Measure.Row(
            $"Scenario 1, n = {simulation.Rows:N0}{(simulation.MissingShare > 0 ? ", 30% missing" : "")}, "
                + $"test MSE, {dataSets} data sets",
            Measure.Spread(ours, "F5"),
            $"ExtraTrees {Measure.Spread(flat, "F5")}",
            Change(ours, flat)
        );
    }

    private static string Change(double[] ours, double[] flat) =>
        $"{(ours.Average() / flat.Average()) - 1:0.0% higher;0.0% lower}";
}
