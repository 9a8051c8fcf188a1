using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

public sealed class ConcurrencyTests : ModelTest
{
    [Theory]
    [InlineData("curve", "gappy-curve")]
    [InlineData("frechet-sum", "frechet-sum")]
    [InlineData("text", "affine-covariance")]
    [InlineData("custom-text", "custom-text")]
    public void ManyThreadsScoreAFreshlyLoadedModelAsOneDoes(string feature, string label)
    {
        Table data = Rows(feature, label, 30);
        var model = Fit(
            data,
            Options(Label(label), Feature(feature))
                .With(options =>
                    (options.NumberOfTrees, options.Variance, options.MinimumExampleCountPerLeaf, options.Outputs) = (
                        8,
                        FrechetVariance.Exact,
                        3,
                        new() { NumberOfNeighbors = 3 }
                    )
                )
        );
        FrechetForestTransformer shared = Reload(model);

        var results = OnThreads(6, () => (Scores: Scores(shared, data), shared.OutOfBag.Error));

        Assert.All(results, result => Assert.Equal(Scores(model, data), result.Scores));
        Assert.All(results, result => Assert.Equal(model.OutOfBag.Error, result.Error));
    }

    [Fact]
    public void OneEstimatorFitsOnManyThreads()
    {
        Table data = Rows("text", "vector");
        FrechetForestTrainer trainer = Context.Regression.Trainers.FrechetForest(
            Options(Label("vector"), Feature("text"), Noise)
        );

        Assert.All(OnThreads(4, () => Payload.Of(trainer.Fit(data))), payload =>
            Assert.Equal(Payload.Of(trainer.Fit(data)), payload)
        );
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void InputBuffersAreNeitherChangedNorKept(string kind)
    {
        Table data = Rows(kind, kind, 12);
        Dictionary<string, string[]> before = Cells(data);
        var model = Fit(
            data,
            Options(Kind.Named(kind).IsLabel ? Label(kind) : Noise, Feature(kind))
                .With(options => (options.Splitter, options.NumberOfTrees) = (FrechetSplitter.TwoMeans, 3))
        );
        _ = Scores(model, data);
        byte[] saved = Payload.Of(model);

        Assert.Equal(before, Cells(data));
        foreach (DataViewSchema.Column column in data.Schema)
        {
            Overwrite<float>(data, column);
            Overwrite<double>(data, column);
        }

        Assert.Equal(saved, Payload.Of(model));
    }

    [Fact]
    public void CancellationStopsTheReadingOfRows()
    {
        using var source = new CancellationTokenSource();
        Table data = Rows();
        var options = Options(Y, X).With(options => options.CancellationToken = source.Token);
        data.OnRow = row =>
        {
            if (row == 10)
                source.Cancel();
        };

        Assert.Equal(
            source.Token,
            Assert.ThrowsAny<OperationCanceledException>(() => Fit(data, options)).CancellationToken
        );
        Assert.ThrowsAny<OperationCanceledException>(() => Fit(data, options));
        Assert.Equal((2 * 10, 0), (data.Reads, data.OpenCursors));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public void CancellationStopsAfterTheTreeInHand(int cancelAt)
    {
        using var source = new CancellationTokenSource();
        int grown = 0;
        var progress = new Told(step =>
        {
            if ((grown = step.CompletedTrees) == cancelAt)
                source.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Fit(
                Rows(),
                Options(Y, X).With(options => (options.CancellationToken, options.Progress) = (source.Token, progress))
            )
        );
        Assert.Equal(cancelAt, grown);
    }

    /// <summary>
    /// Every phase of these fits calls the distance: caching, scaling, growing, importance, out-of-bag, pruning.
    /// </summary>
    [Theory]
    [InlineData("fast")]
    [InlineData("exact")]
    [InlineData("tree")]
    [InlineData("tune")]
    public void NoDistanceIsComputedAfterCancellationInAnyPhase(string fit)
    {
        long Calls(long cancelAt)
        {
            using var source = new CancellationTokenSource();
            long calls = 0;
            var space = new Scripted();
            space.Answer = (a, b) =>
            {
                if (++calls == cancelAt)
                    source.Cancel();
                return Math.Abs(a - b);
            };
            var forest = Options(FrechetColumn.Custom("Y", space), FrechetColumn.Custom("X", space))
                .With(options =>
                    (options.NumberOfTrees, options.ComputeImportance, options.CancellationToken, options.Variance) = (
                        4,
                        true,
                        source.Token,
                        fit == "exact" ? FrechetVariance.Exact : default
                    )
                );
            var tree = new FrechetTreeTrainer.Options
            {
                Label = forest.Label,
                Features = forest.Features,
                CancellationToken = source.Token,
                Seed = 1,
                NumberOfThreads = 1,
                NumberOfFolds = 2,
            };

            Exception outcome = Record.Exception(() =>
                fit switch
                {
                    "tree" => Context.Regression.Trainers.FrechetTree(tree).Fit(Rows(count: 25)),
                    "tune" => Context.Regression.Trainers.FrechetForest(forest).Tune(Rows(count: 25), [1], [1, 2], [1]),
                    _ => (object)Fit(Rows(count: 25), forest),
                }
            );

            Assert.Equal(cancelAt > 0 ? typeof(OperationCanceledException) : null, outcome?.GetType());
            return calls;
        }

        long all = Calls(cancelAt: 0);
        Assert.All(Enumerable.Range(1, 20).Select(step => all * step / 20).Concat([1, all - 30, all - 60]), cancelAt =>
            Assert.Equal(cancelAt, Calls(cancelAt))
        );
    }

    [Fact]
    public void AModelOutlivesTheTokenOfItsFit()
    {
        using var source = new CancellationTokenSource();
        var model = Fit(
            Rows(),
            Options(FrechetColumn.Custom("Y", new Scripted()), X)
                .With(options => options.CancellationToken = source.Token)
        );
        source.Cancel();

        Assert.Equal(model.OutOfBag.Error, model.OutOfBag.ErrorByTreeCount[^1].Error);
    }

    private static void Overwrite<T>(Table data, DataViewSchema.Column column)
    {
        if (column.Type.RawType != typeof(VBuffer<T>))
            return;
        using DataViewRowCursor cursor = data.GetRowCursor([column]);
        for (VBuffer<T> buffer = default; cursor.MoveNext(); )
        {
            cursor.GetGetter<VBuffer<T>>(column)(ref buffer);
            VBufferEditor.CreateFromBuffer(ref buffer).Values.Clear();
        }
    }

    private static T[] OnThreads<T>(int count, Func<T> work)
    {
        using var start = new Barrier(count);
        Task<T>[] tasks =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            start.SignalAndWait();
                            return work();
                        },
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        return Task.WhenAll(tasks).GetAwaiter().GetResult();
    }
}
