using FrechForest.ML.Kinds;
using FrechForest.ML.Tests.Compatibility;
using FrechForest.ML.Tests.Survival;
using FrechForest.Storage;
using Microsoft.ML;
using Xunit.Abstractions;

namespace FrechForest.ML.Tests.Saving;

/// <summary>Changes saved models under a valid checksum, and then uses whatever still loads.</summary>
public sealed class ModelFuzzTests(ITestOutputHelper output) : ModelTest
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("FRECHFOREST_FUZZ_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 150;

    public static TheoryData<string> CommittedModels => CompatibilityTests.Names;

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public Task AChangedModelIsRefusedOrWorks(string kind) => Fuzz(kind, rows: 6, Models);

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public Task AChangedRidgeOrEnsembleIsRefusedOrWorks(string kind) => Fuzz(kind, rows: 10, Blends);

    [Fact]
    public Task AChangedSurvivalModelIsRefusedOrWorks()
    {
        Table data = SurvivalTest.Cohort(12, competing: true).Ragged("At", Enumerable.Repeat(new[] { 0.5f, 2 }, 12));
        var forest = Options(SurvivalTest.Outcome.After(0.01).Until(2), X)
            .With(options => (options.NumberOfTrees, options.Outputs) = (2, new() { TimeColumnName = "At" }));
        var tree = new FrechetTreeTrainer.Options
        {
            Label = SurvivalTest.Outcome,
            Features = [X],
            Seed = 1,
        };
        FrechetTransformer[] models =
        [
            Fit(data, forest),
            Context.Regression.Trainers.FrechetTree(tree).Fit(data),
            Learner.Trainer(Context, Learner.Ensemble, forest).Fit(data),
        ];
        return Fuzz(models, data, number: -1);
    }

    [Fact]
    public Task AChangedModelOfSparseSlotsAndManyLevelsIsRefusedOrWorks()
    {
        Table data = Objects
            .SparseFeatureTests.Texts(24, slots: 100)
            .Texts("Level", Enumerable.Range(0, 24).Select(row => $"level {row % 9}"))
            .Vectors("Y", Enumerable.Range(0, 24).Select(row => new float[] { row % 9, row % 2 }));
        FrechetColumn[] features = [FrechetColumn.Scalars("X"), FrechetColumn.Category("Level")];
        var forest = Options(FrechetColumn.Vector("Y").Standardized(), features)
            .With(options => (options.NumberOfTrees, options.ComputeImportance) = (3, true));
        return Fuzz([Fit(data, forest), Learner.Trainer(Context, Learner.Ensemble, forest).Fit(data)], data, -2);
    }

    /// <summary>They have both versions, and every learner, label and output, whole and for scoring only.</summary>
    [Theory]
    [MemberData(nameof(CommittedModels))]
    public Task AChangedCommittedModelIsRefusedOrWorks(string name)
    {
        var saved = new SavedModel(name);
        var (payload, version) = Payload.InZip(saved.Zip());
        FrechetTransformer model = Payload.Load(payload, version);
        Target whole = new(payload, version, model),
            small = new(Payload.Of(model.ToScoringOnly()), ModelEnvelope.Version, model);

        // A chain's earlier stages prepare the rows.
        IDataView data = saved.Input();
        if (saved.Load() is IEnumerable<ITransformer> chain)
            data = chain
                .TakeWhile(stage => stage is not FrechetTransformer)
                .Aggregate(data, (rows, stage) => stage.Transform(rows));
        data = Context.Data.Cache(Context.Data.TakeRows(data, 4));

        Assert.True(ChangedModel.LoadAndUse(payload, version, model, data));
        return Fuzz(
            [whole, whole, small],
            data,
            name.Aggregate(0, (hash, letter) => (31 * hash) + letter),
            Rounds / 15
        );
    }

    private Task Fuzz(string kind, int rows, Func<string, Table, FrechetTransformer[]> train)
    {
        int number = Kind.All.Index().Single(entry => entry.Item.Name == kind).Index;
        Table data = Rows(kind, kind, rows).Ragged("At", Enumerable.Repeat(new[] { 0.5f, 2 }, rows));
        return Fuzz(train(kind, data), data, number);
    }

    private async Task Fuzz(FrechetTransformer[] models, Table data, int number)
    {
        Target[] targets = Array.ConvertAll(models, model => new Target(
            Payload.Of(model),
            ModelEnvelope.Version,
            model
        ));
        Assert.InRange(await Fuzz(targets, data, number, Rounds), Rounds / 50, Rounds - (Rounds / 50));
    }

    /// <summary>The number of changed models that loaded.</summary>
    private async Task<int> Fuzz(Target[] targets, IDataView data, int number, int rounds)
    {
        PayloadMutator[] mutators = Array.ConvertAll(targets, target => new PayloadMutator(target.Payload));
        int loaded = 0;

        await Task.Run(() =>
            {
                for (int round = 0; round < rounds; round++)
                {
                    var (_, version, original) = targets[round % targets.Length];
                    byte[] changed = mutators[round % targets.Length].Mutate(new Random((1_000_003 * number) + round));
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    Exception stray = Record.Exception(() =>
                        loaded += ChangedModel.LoadAndUse(changed, version, original, data) ? 1 : 0
                    );
                    Assert.True(stray is null, $"Round {round}: {stray}");
                    Assert.True(
                        GC.GetAllocatedBytesForCurrentThread() - before < 256 << 20,
                        $"Round {round} took too much memory."
                    );
                }
            })
            .WaitAsync(TimeSpan.FromSeconds(120 + (rounds / 50)));

        output.WriteLine($"{loaded} of {rounds} changed models loaded.");
        return loaded;
    }

    /// <summary>An ensemble with the kind as its label too, and a ridge for a number, which needs every part.</summary>
    private FrechetTransformer[] Blends(string kind, Table data)
    {
        TaskKind task = kind switch
        {
            "bool" => TaskKind.Binary,
            "key" => TaskKind.Multiclass,
            _ => TaskKind.Regression,
        };
        FrechetColumn label = Kind.Named(kind).IsLabel || task != TaskKind.Regression ? Label(kind) : Noise;
        var options = Options(label, Feature(kind))
            .With(options => (options.NumberOfTrees, options.Outputs) = (3, new() { RegionLevel = 0.5 }));
        return
        [
            Learner.Trainer(Context, Learner.Ensemble, options, task).Fit(data),
            Learner
                .Trainer(
                    Context,
                    Learner.Ridge,
                    Options(Noise, Feature(kind)).With(options => options.ComputeImportance = true)
                )
                .Fit(data),
        ];
    }

    /// <summary>The kind is the feature, and the label too where it can be one; a key and a bool are classes.</summary>
    private FrechetTransformer[] Models(string kind, Table data)
    {
        FrechetColumn label = Kind.Named(kind).IsLabel || kind is "key" or "bool" or "text" ? Label(kind) : Noise;
        IDataView rows =
            kind == "text" ? Context.Transforms.Conversion.MapValueToKey("Y").Fit(data).Transform(data) : data;
        var outputs = new FrechetOutputOptions
        {
            NumberOfNeighbors = 2,
            Novelty = true,
            Leaves = true,
            RegionLevel = 0.5,
            QuantileLevels = kind is "scalar" or "curve" or "trajectory" ? [0.2, 0.7] : [],
            WholeCurveBand = kind is "timed-curve",
            CalibrateProbabilities = kind is "key" or "bool",
            TimeColumnName = kind is "timed-curve" or "trajectory" ? "At" : null,
        };
        var forest = Options(label, Feature(kind))
            .With(options =>
                (
                    options.NumberOfTrees,
                    options.MinimumExampleCountPerLeaf,
                    options.ComputeImportance,
                    options.Outputs
                ) = (3, 1, true, outputs)
            );
        var tree = new FrechetTreeTrainer.Options
        {
            Label = label,
            Features = forest.Features,
            Seed = 1,
            Splitter = FrechetSplitter.TwoMeans,
            Variance = FrechetVariance.Exact,
            MaximumDepth = 2,
        };
        return kind switch
        {
            "bool" =>
            [
                Context.BinaryClassification.Trainers.FrechetForest(forest).Fit(rows),
                Context.BinaryClassification.Trainers.FrechetTree(tree).Fit(rows),
            ],
            "key" or "text" =>
            [
                Context.MulticlassClassification.Trainers.FrechetForest(forest).Fit(rows),
                Context.MulticlassClassification.Trainers.FrechetTree(tree).Fit(rows),
            ],
            _ => [Fit(rows, forest), Context.Regression.Trainers.FrechetTree(tree).Fit(rows)],
        };
    }

    private sealed record Target(byte[] Payload, int Version, FrechetTransformer Original);
}
