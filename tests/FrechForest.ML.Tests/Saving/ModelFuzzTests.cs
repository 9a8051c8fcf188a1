using FrechForest.ML.Kinds;
using FrechForest.ML.Tests.Survival;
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

    private static readonly double[] Extremes =
    [
        0,
        -1,
        1e-300,
        1e-40,
        1e15,
        3.4e38,
        -1.3e39,
        1e300,
        double.NaN,
        double.PositiveInfinity,
    ];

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

    private Task Fuzz(string kind, int rows, Func<string, Table, FrechetTransformer[]> train)
    {
        int number = Kind.All.Index().Single(entry => entry.Item.Name == kind).Index;
        Table data = Rows(kind, kind, rows).Ragged("At", Enumerable.Repeat(new[] { 0.5f, 2 }, rows));
        return Fuzz(train(kind, data), data, number);
    }

    private async Task Fuzz(FrechetTransformer[] models, Table data, int number)
    {
        byte[][] payloads = Array.ConvertAll(models, Payload.Of);
        int loaded = 0;

        await Task.Run(() =>
            {
                for (int round = 0; round < Rounds; round++)
                {
                    byte[] changed = Mutate(payloads[round % models.Length], new Random((1_000_003 * number) + round));
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    Exception stray = Record.Exception(() =>
                        loaded += LoadAndUse(changed, models[round % models.Length], data) ? 1 : 0
                    );
                    Assert.True(stray is null, $"Round {round}: {stray}");
                    Assert.True(
                        GC.GetAllocatedBytesForCurrentThread() - before < 256 << 20,
                        $"Round {round} took too much memory."
                    );
                }
            })
            .WaitAsync(TimeSpan.FromSeconds(120 + (Rounds / 50)));

        output.WriteLine($"{loaded} of {Rounds} changed models loaded.");
        Assert.InRange(loaded, Rounds / 50, Rounds - (Rounds / 50));
    }

    private static byte[] Mutate(byte[] payload, Random random)
    {
        List<byte> bytes = [.. payload];
        for (int change = random.Next(4) == 0 ? 3 : 1; change > 0; change--)
        {
            int at = random.Next(bytes.Count),
                from = random.Next(bytes.Count);
            double extreme = Extremes[random.Next(Extremes.Length)];
            (int Removed, byte[] Inserted) edit = random.Next(9) switch
            {
                0 => (1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                1 => (1, [(byte)(bytes[at] + (random.Next(2) == 0 ? 2 : -2))]),
                2 => (1, [(byte)random.Next(8)]),
                3 => (1, [(byte)random.Next(256)]),
                4 => (
                    1,
                    [
                        .. Enumerable.Range(0, random.Next(1, 9)).Select(_ => (byte)(0x80 | random.Next(128))),
                        (byte)random.Next(128),
                    ]
                ),
                5 => (4, BitConverter.GetBytes((float)extreme)),
                6 => (8, BitConverter.GetBytes(extreme)),
                7 => (random.Next(9), [.. bytes.Skip(from).Take(random.Next(9))]),
                _ => (8, [.. bytes.Skip(from).Take(8)]),
            };
            bytes.RemoveRange(at, Math.Min(edit.Removed, bytes.Count - at));
            bytes.InsertRange(at, edit.Inserted);
        }

        return [.. bytes];
    }

    private static bool LoadAndUse(byte[] payload, FrechetTransformer original, IDataView data)
    {
        FrechetTransformer model = null;
        Allowing(() => model = Payload.Load(payload));
        if (model is null)
            return false;

        // A changed name or setting may no longer fit the data.
        IDataView scored = null;
        Allowing(() => scored = model.Transform(data), argument: "inputSchema");
        Allowing(() => scored?.Preview());
        if (model.Trained.IsForScoringOnly)
            return true;
        if (model is FrechetRidgeTransformer or FrechetEnsembleTransformer)
        {
            var learner = Learner.Of(model);
            Allowing(() => (learner.Blend.ToString(), learner.OutOfBag.Error, learner.OutOfBag.Predictions.Preview()));
            return true;
        }

        Allowing(() =>
            Walk(model is FrechetTreeTransformer tree ? tree.Root : ((FrechetForestTransformer)model).GetTree(0))
        );
        if (model is not FrechetForestTransformer forest)
            return true;

        _ = forest.FeatureImportance;
        Allowing(() => forest.GetImportanceOverTime("X"), argument: "featureName");
        Allowing(
            () =>
                FrechetForestTransformer.Merge(forest, original as FrechetForestTransformer).Transform(data).Preview(),
            argument: "shards inputSchema"
        );
        if (forest.Trained.Learner.HasHeldOutPredictions)
            Allowing(() =>
                (
                    forest.OutOfBag.ExplainedVariance,
                    forest.OutOfBag.ErrorByTreeCount,
                    forest.OutOfBag.Predictions.Preview(),
                    forest.OutOfBag.Survival is not null || forest.OutOfBag.RowCount == 0
                        ? null
                        : forest.WithOutputs(new() { RegionLevel = 0.5 })
                )
            );
        return true;
    }

    private static void Allowing(Func<object> use, string argument = "")
    {
        try
        {
            use();
        }
        catch (Exception refusal)
            when (refusal is InvalidDataException
                || (refusal is ArgumentException { ParamName: { } name } && argument.Split(' ').Contains(name))
            )
        {
            Assert.NotEmpty(refusal.Message);
        }
    }

    private static object[] Walk(FrechetNode node) =>
        [
            node.GetPrediction(),
            node.GetTrainingRows(),
            node.Comparison,
            node.LeftRepresentative,
            node.RightRepresentative,
            .. node.IsLeaf ? [] : Walk(node.Left).Concat(Walk(node.Right)),
        ];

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
}
