using System.Reflection;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds.Curves;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Pipelines;

public sealed class SchemaTests : ModelTest
{
    private static readonly FrechetOutputOptions[] Plain =
    [
        new(),
        new() { NumberOfNeighbors = 2 },
        new() { RegionLevel = 0.8, ColumnPrefix = "My" },
    ];

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void AnEstimatorPromisesTheColumnsOfAnObjectLabel(string kind)
    {
        Table data = Rows(label: kind, count: 12)
            .Vectors("At", Enumerable.Repeat(new[] { 0f, 1f }, 12))
            .Ragged("AtDoubles", Enumerable.Repeat(new[] { 0.5 }, 12));
        bool isCurve = Label(kind).Bind(new InputSchema(data.Schema))[0] is CurveBinding;
        FrechetOutputOptions[] timed = isCurve
            ?
            [
                new() { TimeColumnName = "At" },
                new()
                {
                    TimeColumnName = "AtDoubles",
                    RegionLevel = 0.8,
                    NumberOfNeighbors = 1,
                },
            ]
            : [];

        foreach (FrechetOutputOptions outputs in Plain.Concat(timed))
            AssertKeepsItsPromise(
                Context.Regression.Trainers.FrechetForest(
                    Options(Label(kind), X).With(options => (options.NumberOfTrees, options.Outputs) = (3, outputs))
                ),
                data
            );
        AssertKeepsItsPromise(
            Context.Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Label(kind),
                    Features = [X],
                    NumberOfFolds = 2,
                }
            ),
            data
        );
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void AnEstimatorAcceptsTheShapeOfEveryFeature(string kind) =>
        AssertKeepsItsPromise(
            Context.Regression.Trainers.FrechetForest(Y, [Feature(kind)], 1),
            Rows(feature: kind, count: 5)
        );

    [Fact]
    public void AnEstimatorPromisesTheColumnsOfAClassLabel()
    {
        Table keys = Rows(label: "key"),
            texts = Rows(label: "text");
        IDataView namedKeys = Context.Transforms.Conversion.MapValueToKey("Y").Fit(texts).Transform(texts);

        foreach (
            var options in Plain.Select(outputs => Options(Label("key"), X).With(options => options.Outputs = outputs))
        )
        {
            AssertKeepsItsPromise(Context.BinaryClassification.Trainers.FrechetForest(options), Rows(label: "bool"));
            AssertKeepsItsPromise(Context.MulticlassClassification.Trainers.FrechetForest(options), keys);
            AssertKeepsItsPromise(Context.MulticlassClassification.Trainers.FrechetForest(options), namedKeys);
        }
    }

    [Fact]
    public void AVectorOfOneSlotIsAScalarInAChainToo() =>
        AssertKeepsItsPromise(
            Context.Regression.Trainers.FrechetForest(Y, [X], 3),
            Rows().Vectors("X", Uniform(60).Select(u => new[] { u }))
        );

    [Fact]
    public void AnOutputHidesAnInputOfItsName()
    {
        Table data = Rows().Texts("Score", Enumerable.Repeat("old", 60));
        AssertKeepsItsPromise(Context.Regression.Trainers.FrechetForest(Y, [X], 3), data);
        Assert.True(Fit(data, Y, X).Transform(data).Schema[data.Schema["Score"].Index].IsHidden);
    }

    [Fact]
    public void AnEstimatorRefusesWhatItsFitWouldRefuse()
    {
        SchemaShape shape = ShapeOf(Rows(label: "bool").Schema);
        var timed = Options(Label("bool"), X).With(options => options.Outputs = new() { TimeColumnName = "X" });

        Refuses<ArgumentException>(
            () => Context.Regression.Trainers.FrechetForest(X, [FrechetColumn.Curve("Noise")]).GetOutputSchema(shape),
            "'Noise' must be a vector"
        );
        Refuses<ArgumentException>(
            () => Context.Regression.Trainers.FrechetTree(FrechetColumn.Scalar("Z"), [X]).GetOutputSchema(shape),
            "'Z' was not found"
        );
        Refuses<ArgumentException>(
            () => Context.MulticlassClassification.Trainers.FrechetForest(Label("key"), [X]).GetOutputSchema(shape),
            "'Y' must be a key"
        );
        Refuses<ArgumentException>(
            () => Context.BinaryClassification.Trainers.FrechetForest(timed).GetOutputSchema(shape),
            "the label is not a curve"
        );
    }

    /// <summary>ML.NET's own conversion, which an estimator chain applies and which is not public.</summary>
    private static SchemaShape ShapeOf(DataViewSchema schema) =>
        (SchemaShape)
            typeof(SchemaShape)
                .GetMethod("Create", BindingFlags.Static | BindingFlags.NonPublic)
                .Invoke(null, [schema]);

    private static string[] Describe(SchemaShape shape) =>
        [.. shape.Select(column => $"{column.Name} {column.Kind} {column.ItemType} {column.IsKey}").Order()];

    private static void AssertKeepsItsPromise(IEstimator<ITransformer> estimator, IDataView data)
    {
        SchemaShape promised = estimator.GetOutputSchema(ShapeOf(data.Schema));
        ITransformer model = estimator.Fit(data);
        IDataView scored = model.Transform(data);
        SchemaShape delivered = ShapeOf(scored.Schema);

        Assert.Equal(Describe(promised), Describe(delivered));
        Assert.Equal(Describe(promised), Describe(ShapeOf(model.GetOutputSchema(data.Schema))));
        Assert.All(promised, column =>
            Assert.Empty(
                Describe(column.Annotations)
                    .Except(Describe(delivered.Single(real => real.Name == column.Name).Annotations))
            )
        );
        foreach (
            var column in scored
                .Preview()
                .ColumnView.Where(column =>
                    column.Column.Type is VectorDataViewType { IsKnownSize: true } && column.Values[0] is VBuffer<float>
                )
        )
            Assert.All(column.Values, cell =>
                Assert.Equal(((VectorDataViewType)column.Column.Type).Size, ((VBuffer<float>)cell).Length)
            );
    }
}
