using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>The paper's method, and how much of it to run.</summary>
/// <param name="DataFolder">Where the real data are, if anywhere.</param>
/// <param name="Repetitions">Replaces each figure's own number of runs.</param>
internal sealed record Study(string? DataFolder = null, int? Repetitions = null)
{
    /// <summary>The curve distance of the authors' R package.</summary>
    public static CurveSpace Space { get; } = CurveSpace.FrechetSum(0.1);

    /// <summary>Caps every forest, for a small version of an experiment.</summary>
    public int MostTrees { get; init; } = int.MaxValue;

    /// <summary>Leaves the larger sizes out of a series of simulations.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    public MLContext ML { get; } = new(seed: 1);

    public T[] Repeat<T>(int usualRuns, Func<int, T> run) => Estimate.Repeat(Repetitions ?? usualRuns, run);

    public Estimate Measure(int usualRuns, Func<int, double> run) => new(Repeat(usualRuns, run));

    /// <summary>
    /// The forest as published. The label and features are the first scenario's, unless the caller changes them.
    /// </summary>
    public FrechetForestTrainer.Options Published(int seed, int trees = 250) =>
        new()
        {
            Label = Simulation.Label(Space),
            Features = Simulation.Features(Space),
            Splitter = FrechetSplitter.TwoMeans,
            Variance = FrechetVariance.Exact,
            FeaturesPerSplit = 5,
            NumberOfTrees = Math.Min(trees, MostTrees),
            Seed = seed,
        };

    /// <summary>The paper's extremely randomized forest.</summary>
    public FrechetForestTrainer.Options ExtremelyRandomized(int seed, int ntry)
    {
        FrechetForestTrainer.Options options = Published(seed);
        (options.Splitter, options.CandidatesPerFeature) = (FrechetSplitter.RandomPairs, ntry);
        return options;
    }

    /// <summary>The forest that a user gets without choosing anything.</summary>
    public FrechetForestTrainer.Options Defaults(
        int seed,
        FrechetColumn label,
        FrechetColumn[] features,
        int trees = 250
    ) =>
        new()
        {
            Label = label,
            Features = features,
            NumberOfTrees = Math.Min(trees, MostTrees),
            Seed = seed,
        };

    public FrechetForestTransformer Fit(FrechetForestTrainer.Options options, IDataView data) =>
        ML.Regression.Trainers.FrechetForest(options).Fit(data);

    /// <summary>Trains a forest on 80% of a simulated data set and scores the rest.</summary>
    public IDataView ScoreTestSet(Simulation simulation, int seed, FrechetForestTrainer.Options options)
    {
        options.ComputeOutOfBag = false;
        return ScoreTestSet(simulation, seed, ML.Regression.Trainers.FrechetForest(options));
    }

    public IDataView ScoreTestSet(Simulation simulation, int seed, IEstimator<ITransformer> trainer)
    {
        // The rows are independent draws, so the first ones are a random sample. Caching spares a second pass its
        // means.
        SimulatedRow[] rows = simulation.Generate(seed);
        int training = rows.Length * 4 / 5;
        return ML.Data.Cache(
            trainer
                .Fit(ML.Data.LoadFromEnumerable(rows[..training]))
                .Transform(ML.Data.LoadFromEnumerable(rows[training..]))
        );
    }

    /// <summary>The mean squared error, time by time, on the test part of each data set.</summary>
    public Estimate TestError(int usualRuns, Simulation simulation, Func<int, FrechetForestTrainer.Options> options) =>
        Measure(usualRuns, seed => PooledError.Of(ScoreTestSet(simulation, seed, options(seed)), "Y"));
}
