using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

public sealed class LimitTests : ModelTest
{
    [Theory]
    [InlineData("curve")]
    [InlineData("vector")]
    [InlineData("samples")]
    [InlineData("custom-floats")]
    public Task AVectorPastTheLimitIsRefusedBeforeItIsMadeDense(string kind) => Capped(8, () =>
        {
            Table Huge(VectorDataViewType type) =>
                Rows(count: 1).Add("X", type, new[] { new VBuffer<float>(int.MaxValue, 1, [1], [7]) });
            Table variable = Huge(new VectorDataViewType(NumberDataViewType.Single));

            Refuses<InvalidDataException>(
                () => Fit(variable, Y, Feature(kind)),
                "'X', row 0 ",
                $"the limit is {Limits.Slots}"
            );
            Refuses<InvalidDataException>(
                () => Floats(Fit(Rows(kind, count: 5), Y, Feature(kind)).Transform(variable)),
                "'X', row 0 ",
                $"the limit is {Limits.Slots}"
            );
            Refuses<ArgumentException>(
                () => Fit(Huge(new VectorDataViewType(NumberDataViewType.Single, int.MaxValue)), Y, Feature(kind)),
                "'X'",
                $"the limit is {Limits.Slots}"
            );
        });

    [Fact]
    public Task CountsPastTheirLimitsAreRefused() => Capped(256, () =>
        {
            Table wide = Rows(count: 1)
                .Vectors("X", [new float[Limits.SparseSlots + 1]])
                .Keys("Class", int.MaxValue, [1]);

            Refuses<ArgumentException>(
                () => Fit(wide, Y, Feature("scalars")),
                $"the limit on features is {Limits.Columns}"
            );
            Refuses<ArgumentException>(
                () => Context.MulticlassClassification.Trainers.FrechetForest("Class", "Y").Fit(wide),
                $"the limit is {Limits.Columns}"
            );
            Refuses<ArgumentException>(
                () => Context.Regression.Trainers.FrechetForest(Y, [X], Limits.Trees + 1),
                "NumberOfTrees",
                $"{Limits.Trees}"
            );
            Refuses<ArgumentException>(
                () => Fit(wide, Options(Y, Noise).With(options => options.CutsPerFeature = Limits.Cuts + 1)),
                "CutsPerFeature",
                $"{Limits.Cuts}"
            );
            Refuses<ArgumentException>(() => FrechetColumn.Trajectory("X", 1025), "1024");
            Refuses<ArgumentException>(() => FrechetColumn.Image("X", width: Limits.Slots + 1), "width");
            Assert.Equal(0, wide.Reads);
        });

    [Fact]
    public Task APredictionAtTooManyTimesIsRefused() => Capped(32, () =>
        {
            Table data = Rows(count: 1).Vectors("Y", [new float[1024]]).Ragged("At", [new float[5000]]);
            var model = Fit(data, FrechetColumn.Trajectory("Y", 1024), X).WithOutputs(new() { TimeColumnName = "At" });
            Refuses<InvalidDataException>(
                () => Vectors(model.Transform(data)),
                "'At', row 0 ",
                $"the limit is {Limits.Slots}"
            );
        });

    [Fact]
    public Task TheMostTreesAreTrainedSavedAndScored() => Capped(1000, () =>
        {
            Table data = Rows(count: 1);
            Assert.Equal(
                Floats(data, "Y"),
                Floats(
                    Reload(Fit(data, Options(Y, X).With(options => options.NumberOfTrees = Limits.Trees)))
                        .Transform(data)
                )
            );
        });

    [Fact]
    public void TooManyDenseSlotsAreRefusedOnceTheyAreRead()
    {
        Table wide = Rows(count: 1)
            .Vectors("X", [Uniform(Limits.Columns + 1)])
            .Vectors("Half", [Uniform((Limits.Columns / 2) + 1)]);
        var half = FrechetColumn.Scalars("Half");

        Refuses<ArgumentException>(
            () => Fit(wide, Y, Feature("scalars")),
            $"the limit on features is {Limits.Columns}"
        );
        Refuses<ArgumentException>(() => Fit(wide, Y, half, half), $"the limit is {Limits.Columns}");
    }

    [Fact]
    public Task TheMostFeaturesAreTrainedSavedAndScored() => Capped(1500, () =>
        {
            Table data = Rows(count: 2).Vectors("X", [Uniform(Limits.Columns), [.. Uniform(Limits.Columns - 1), 1]]);
            var tree = Context.Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Y,
                    Features = [Feature("scalars")],
                    Pruning = FrechetPruning.None,
                    NumberOfThreads = 1,
                }
            );
            Assert.Equal(Floats(data, "Y"), Floats(Reload(tree.Fit(data)).Transform(data)));
        });

    [Theory]
    [InlineData("default")]
    [InlineData("pointwise")]
    [InlineData("warping")]
    public Task CurvesOfFiftyThousandPointsTakeLinearMemory(string distance) => Capped(300, () =>
        {
            Table data = Rows(count: 2).Ragged("X", [Uniform(50_000, 1), Uniform(50_000, 2)]);
            CurveSpace space =
                distance == "default" ? null
                : distance == "pointwise" ? CurveSpace.Pointwise
                : CurveSpace.DynamicTimeWarping(window: 50);
            var tree = Context.Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = Y,
                    Features = [FrechetColumn.Curve("X", space: space)],
                    Pruning = FrechetPruning.None,
                    NumberOfThreads = 1,
                }
            );

            Assert.Equal(Floats(data, "Y"), Floats(Reload(tree.Fit(data)).Transform(data)));
        });
}
