using FrechForest.ML;
using FrechForest.ML.Samples;
using FrechForest.Spaces;
using FrechForest.Testing;
using Microsoft.ML;

namespace FrechForest.Benchmarks;

/// <summary>The tasks that several sections share, for us and flattened for the peer.</summary>
internal static class Workloads
{
    public const int AirTrees = 500,
        ScenarioTrees = 250;

    public static MLContext Context { get; } = new(seed: 1);

    /// <summary>That of the forest in a regression, to give to every peer that has leaves.</summary>
    public static int DefaultLeafSize(int rows) => Math.Clamp((int.Log2(rows) - 2) / 3, 1, 5);

    public static AirQualityDay[] AirDays() => AirQuality.ReadDays(Context, Repository.DataFile(AirQuality.FileName));

    public static FrechetForestTrainer.Options AirOptions(int seed, CurveSpace? space = null) =>
        new()
        {
            Label = AirQuality.Label(space),
            Features = AirQuality.Features(space),
            NumberOfTrees = AirTrees,
            Seed = seed,
            NumberOfThreads = 1,
        };

    public static FrechetForestTrainer.Options ScenarioOptions(int seed, int threads = 1) =>
        new()
        {
            Label = Simulation.Label(),
            Features = Simulation.Features(),
            NumberOfTrees = ScenarioTrees,
            Seed = seed,
            NumberOfThreads = threads,
        };

    public static FrechetForestTransformer Fit<TRow>(TRow[] rows, FrechetForestTrainer.Options options)
        where TRow : class =>
        Context.Regression.Trainers.FrechetForest(options).Fit(Context.Data.LoadFromEnumerable(rows));

    public static float[] Afternoon(AirQualityDay day) => day.CO[AirQuality.Hours..];

    public static FlatJob FlatAir(AirQualityDay[] days, int seed) =>
        new(
            [
                .. days.Select(day =>
                    FlatTrees.Flatten(
                        AirQuality.Hours,
                        [
                            .. new[] { day.C6H6, day.NOx, day.NO2, day.T, day.RH, day.AH }.Select(curve =>
                                curve[..AirQuality.Hours]
                            ),
                        ]
                    )
                ),
            ],
            [.. days.Select(day => FlatTrees.Flatten(AirQuality.Hours, Afternoon(day)))],
            [],
            AirTrees,
            seed
        )
        {
            OutOfBag = true,
        };

    public static FlatJob FlatScenario(SimulatedRow[] training, SimulatedRow[] test, int seed) =>
        new(
            Inputs(training),
            [.. training.Select(row => FlatTrees.Flatten(Simulation.Points, row.Y))],
            Inputs(test),
            ScenarioTrees,
            seed
        );

    private static float[][] Inputs(SimulatedRow[] rows) =>
        [.. rows.Select(row => FlatTrees.Flatten(Simulation.Points, row.X1, row.X2, row.X3, row.X4, row.X5, row.X6))];
}
