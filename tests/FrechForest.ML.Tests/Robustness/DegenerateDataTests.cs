using FrechForest.Forests;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Trees;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

public sealed class DegenerateDataTests : ModelTest
{
    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void OneRowIdenticalRowsAndConstantLabelsPredictThatLabel(string kind)
    {
        Table Constant(int count) =>
            Kind.Named(kind).Fill(Rows(kind, count: count), "Y", [.. Enumerable.Repeat(0.3, count)]);
        Table identical = Kind.Named(kind).Fill(Constant(12), "X", [.. Enumerable.Repeat(0.6, 12)]),
            fresh = Constant(3);

        foreach (Table data in (Table[])[Constant(1), identical, Constant(12)])
        {
            var forest = Reload(
                Fit(
                    data,
                    Options(Label(kind), Feature(kind))
                        .With(options => (options.ComputeImportance, options.NumberOfTrees) = (true, 5))
                )
            );
            var tree = Reload(Context.Regression.Trainers.FrechetTree(Label(kind), [Feature(kind)]).Fit(data));

            Assert.True(forest.GetTree(0).IsLeaf && tree.Root.IsLeaf);
            Assert.All<ITransformer>([forest, tree], model =>
                Assert.InRange(Context.Regression.EvaluateFrechet(model.Transform(fresh), Label(kind)).Error, 0, 1e-4)
            );
            Assert.Equal(data.Count == 1 ? double.NaN : 0, forest.OutOfBag.Error, 1e-12);
            Assert.Equal(data.Count == 1 ? double.NaN : 1, forest.OutOfBag.ExplainedVariance);
        }
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void EqualFeaturesWithDifferentLabelsPredictTheMean(string kind)
    {
        Table data = Kind.Named(kind).Fill(Rows(), "X", [.. Enumerable.Repeat(0.6, 60)]);

        Assert.All(Enum.GetValues<FrechetSplitter>(), splitter => Assert.Equal(
                Floats(data, "Y").Average(),
                Floats(
                    Context
                        .Regression.Trainers.FrechetTree(
                            new FrechetTreeTrainer.Options
                            {
                                Label = Y,
                                Features = [Feature(kind)],
                                Splitter = splitter,
                                Pruning = FrechetPruning.None,
                            }
                        )
                        .Fit(data)
                        .Transform(data)
                )[0],
                1e-6
            ));
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void AFeatureThatIsMissingEverywhereIsIgnored(string kind)
    {
        Table present = Rows(kind),
            data = Rows(kind);
        foreach (DataViewSchema.Column column in present.Schema.Where(column => column.Name[0] == 'X'))
        {
            Type cell = column.Type.RawType;
            data.Add(
                column.Name,
                column.Type,
                cell == typeof(float) ? Enumerable.Repeat(float.NaN, 60).ToArray() : Array.CreateInstance(cell, 60)
            );
        }

        Assert.All(Enum.GetValues<FrechetSplitter>(), splitter =>
        {
            var model = Reload(
                Fit(
                    data,
                    Options(Y, Feature(kind), Noise)
                        .With(options =>
                            (options.Splitter, options.ComputeImportance, options.NumberOfTrees) = (splitter, true, 3)
                        )
                )
            );
            Assert.Equal(0, model.FeatureImportance[0].Importance);
            Assert.Equal(Floats(model.Transform(data)), Floats(model.Transform(present)));
        });
    }

    [Fact]
    public void OneClassIsPredicted()
    {
        Table data = Rows().Scalars("Flag", new bool[60]).Keys("Class", 3, Enumerable.Repeat(2u, 60));

        Assert.All(
            Context
                .BinaryClassification.Trainers.FrechetForest("Flag", "X")
                .Fit(data)
                .Transform(data)
                .GetColumn<bool>("PredictedLabel"),
            Assert.False
        );
        Assert.Equal(
            [0f, 1, 0],
            Vectors(Context.MulticlassClassification.Trainers.FrechetTree("Class", "X").Fit(data).Transform(data))[0]
        );
    }

    [Fact]
    public Task TenThousandCategoriesAreAFeatureAndALabel() => Capped(1000, () =>
        {
            double[] effects = Uniform(10_000);
            int[] levels = [.. Enumerable.Range(0, 30_000).Select(row => row % 10_000)];
            Table data = new Table()
                .Texts("X", levels.Select(level => $"level {level}"))
                .Scalars("Y", levels.Select(level => effects[level]))
                .Keys("Class", 10_000, levels.Select(level => (uint)level + 1));
            static void Small(FrechetForestTrainer.Options options) =>
                (options.NumberOfTrees, options.MinimumExampleCountPerLeaf) = (3, 1);

            Assert.InRange(
                Reload(Fit(data, Options(Y, Feature("text")).With(Small))).OutOfBag.ExplainedVariance,
                0.6,
                1
            );
            Assert.InRange(
                Reload(
                    Context
                        .MulticlassClassification.Trainers.FrechetForest(
                            Options(FrechetColumn.Category("Class"), Y).With(Small)
                        )
                        .Fit(data)
                ).OutOfBag.Error,
                0,
                0.2
            );
        });

    [Fact]
    public Task AHundredThousandRowsAllEquallyFarApartStopAtTheDepthLimit() => Capped(1000, () =>
        {
            float[] ids = [.. Enumerable.Range(0, 100_000).Select(row => (float)row)];
            var options = Options(Y, FrechetColumn.Custom("X", new Discrete()))
                .With(options =>
                    (options.NumberOfTrees, options.CandidatesPerFeature, options.MinimumExampleCountPerLeaf) = (
                        1,
                        1,
                        1
                    )
                );

            int depth = 0;
            for (
                FrechetNode node = Reload(
                        Fit(
                            new Table().Scalars("X", ids).Scalars("Y", ids),
                            options.With(options => options.ComputeOutOfBag = false)
                        )
                    )
                    .GetTree(0);
                !node.IsLeaf;
                node = node.Left
            )
                depth++;

            Assert.Equal(256, depth);
        });

    [Fact]
    public Task AChainOfAHundredThousandNodesIsSavedScoredAndInspected() => Capped(1000, () =>
        {
            // Growing such a tree takes 5 billion comparisons, so it is put together here: node i peels off row i.
            const int count = 100_000;
            float[] ids = [.. Enumerable.Range(0, count).Select(row => (float)row)];
            var builder = new TreeBuilder();
            Branch rest = Branch.Root;
            for (int row = 0; row < count; row++)
            {
                int node = row < count - 1 ? builder.AddNode(rest, new Split { Left = row, Right = row + 1 }, 1) : -1;
                builder.AddLeaf(node < 0 ? rest : new Branch(node, IsRight: false));
                builder.AddRow(row);
                rest = new Branch(node, IsRight: true);
            }

            var trainer = Context.Regression.Trainers.FrechetForest(
                Options(Y, X).With(options => (options.NumberOfTrees, options.ComputeOutOfBag) = (1, false))
            );
            var model = Reload(
                new FrechetForestTrainer(trainer, _ => [new BaggedTree(0, builder.Build(), [], [])]).Fit(
                    new Table().Scalars("X", ids).Scalars("Y", ids)
                )
            );

            Assert.Equal([0, 77_777, count - 1], Floats(model.Transform(new Table().Scalars("X", [-5, 77_777, 1e9]))));
            Assert.Equal(count / 2.0, (double)model.GetTree(0).Right.GetPrediction(), 1e-6);
        });

    [Fact]
    public void RowsThatEveryTreeDrewAreLeftOutOfTheFiguresAndCounted()
    {
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.RawMessage);
        var model = Fit(
            Rows(),
            Options(Y, X).With(options => (options.NumberOfTrees, options.Outputs) = (2, new() { RegionLevel = 0.9 }))
        );
        int[] drawnByAll =
        [
            .. model.GetTree(0).GetTrainingRows().Intersect(model.GetTree(1).GetTrainingRows()).Order(),
        ];

        Assert.Equal(
            drawnByAll,
            Floats(model.OutOfBag.Predictions)
                .Index()
                .Where(score => float.IsNaN(score.Item))
                .Select(score => score.Index)
        );
        Assert.Equal(60 - drawnByAll.Length, model.OutOfBag.RowCount);
        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.8, 1);
        Assert.Contains(log, line =>
            line.StartsWith($"Every tree drew {drawnByAll.Length} of the rows", StringComparison.Ordinal)
        );
        Refuses<InvalidOperationException>(
            () => Fit(Rows(count: 1), Y, X).WithOutputs(new() { RegionLevel = 0.9 }),
            "more rows or more trees"
        );
    }

    [FrechetSpace]
    private sealed class Discrete : IMetricSpace<float[]>
    {
        public double Distance(float[] a, float[] b) => a[0] == b[0] ? 0 : 1;
    }
}
