using Microsoft.ML;

namespace FrechForest.ML.Tests.Pipelines;

/// <summary>Input that is refused, with an error that names the cause.</summary>
public sealed class BadInputTests : ModelTest
{
    private const float Infinity = float.PositiveInfinity;

    public static TheoryData<string, float[], string> BadObjects =>
        new()
        {
            { "vector", [1, Infinity, 1], "slot 1 is infinite" },
            { "vector", [1, 1], "2 slots where 3 are expected" },
            { "curve", [1, 2, 3, 4, 5, 6, 7, -Infinity], "slot 7 is infinite" },
            { "trajectory", [1, 2, 3], "3 " },
            { "channels", [1, 2], "has 2 values but" },
            { "shape", [1, 1, 1, 1, 1, 1, 1, 1], "all landmarks are at one point" },
            { "shape", [0, 0, 1, float.NaN, 1, 1, 0, 1], "slot 3 is NaN" },
            { "histogram", [1, -1, 1, 1], "mass in slot 1 is negative" },
            { "histogram", [0, 0, 0, 0], "no mass" },
            { "quantiles", [1, 3, 2], "quantiles decrease" },
            { "covariance", [1, 2, 2, 1], "not positive definite" },
            { "covariance", [2, 1, 0, 2], "not symmetric" },
            { "affine-covariance", [1, 1, 1], "not positive definite" },
            { "direction", [0, 0, 0], "no direction" },
            { "custom-floats", [Infinity, 0], "infinite" },
        };

    [Theory]
    [MemberData(nameof(BadObjects))]
    public void AnInvalidObjectIsNamedByColumnRowAndCause(string kind, float[] bad, string cause)
    {
        Table Spoiled(string column)
        {
            Table table = Rows(kind, kind, 10);
            return table.Vectors(column, Vectors(table, column).Select((cell, row) => row == 7 ? bad : cell));
        }

        Refuses<InvalidDataException>(() => Fit(Spoiled("X"), Noise, Feature(kind)), "Column 'X", "row 7 ", cause);
        Refuses<InvalidDataException>(() => Fit(Spoiled("Y"), Label(kind), Noise), "Column 'Y", "row 7 ", cause);
        Refuses<InvalidDataException>(
            () => Floats(Fit(Rows(kind), Noise, Feature(kind)).Transform(Spoiled("X"))),
            "Column 'X",
            "row 7 ",
            cause
        );
        Refuses<InvalidDataException>(
            () =>
                Context.Regression.EvaluateFrechet(
                    Fit(Rows(label: kind), Label(kind), Noise).Transform(Spoiled("Y")),
                    Label(kind)
                ),
            "Column 'Y",
            "row 7 ",
            cause
        );
    }

    [Fact]
    public void BadNumbersTimesAndWeightsAreNamed()
    {
        static Table Good() =>
            new Table()
                .Scalars("X", [1f, 2f])
                .Scalars("Y", [1f, 2f])
                .Ragged<float>(
                    "C",
                    [
                        [1, 2],
                        [1, 2],
                    ]
                );
        FrechetColumn timed = FrechetColumn.Curve("C", "T");

        Refuses<InvalidDataException>(() => Fit(Good().Scalars("X", [1, Infinity]), Y, X), "'X', row 1 ", "infinite");
        Refuses<InvalidDataException>(
            () => Fit(Good().Scalars("Y", [1, 1e39]), Y, X),
            "'Y', row 1 ",
            "range of a float"
        );
        Refuses<InvalidDataException>(
            () =>
                Fit(
                    Good()
                        .Ragged<float>(
                            "T",
                            [
                                [0, 1],
                                [0, 1, 2],
                            ]
                        ),
                    Y,
                    timed
                ),
            "'C', row 1 ",
            "3 times, 2 values"
        );
        Refuses<InvalidDataException>(
            () =>
                Fit(
                    Good()
                        .Ragged<float>(
                            "T",
                            [
                                [0, 1],
                                [0, Infinity],
                            ]
                        ),
                    Y,
                    timed
                ),
            "'C', row 1 ",
            "time in slot 1 is infinite"
        );
        Refuses<InvalidDataException>(
            () =>
                Fit(
                    Good()
                        .Vectors<float>(
                            "C",
                            [
                                [1, 2],
                                [1, 2, 3],
                            ]
                        ),
                    FrechetColumn.Curve("C"),
                    X
                ),
            "'C', row 1 ",
            "3 slots where 2 are expected"
        );
        Refuses<InvalidDataException>(
            () => Fit(Good(), Y, FrechetColumn.Image("C", width: 3)),
            "'C', row 0 ",
            "rows of width 3"
        );
        Assert.All([-1, float.NaN, Infinity], weight =>
            Refuses<InvalidDataException>(
                () => Context.Regression.Trainers.FrechetForest(Y, [X], 1, "W").Fit(Good().Scalars("W", [1, weight])),
                "'W', row 1 "
            )
        );
    }

    [Fact]
    public void DataWithNoUsableRowIsRefused()
    {
        Refuses<InvalidDataException>(() => Fit(Rows(count: 0), Y, X), "no usable rows", "empty");
        Refuses<InvalidDataException>(
            () => Fit(Rows(count: 2).Scalars("Y", [float.NaN, float.NaN]), Y, X),
            "no usable rows",
            "none of the 2 rows",
            "'Y'"
        );
        Refuses<InvalidDataException>(
            () => Context.Regression.Trainers.FrechetTree(Y, [X], "W").Fit(Rows(count: 2).Scalars("W", [0, 0])),
            "no usable rows",
            "weight above 0"
        );
    }

    [Fact]
    public void AMissingOrMistypedColumnIsRefusedBeforeAnyRowIsRead()
    {
        Table data = Rows("text", "vector");

        Refuses<ArgumentException>(
            () => Fit(data, Noise, FrechetColumn.Scalar("Z")),
            "'Z' was not found",
            "X, Y, Noise"
        );
        Refuses<ArgumentException>(() => Fit(data, Noise, X), "'X' must be a number, but it is text");
        Refuses<ArgumentException>(
            () => Fit(data, Noise, FrechetColumn.Curve("Y", "X")),
            "'X' must be a vector of numbers (the times"
        );
        Refuses<ArgumentException>(() => Fit(data, Noise, FrechetColumn.Category("Y")), "'Y' must be text, a key");
        Refuses<ArgumentException>(() => Fit(data, FrechetColumn.Category("X"), Noise), "'X' is a category");
        Refuses<ArgumentException>(() => Fit(data, FrechetColumn.Scalars("Y"), Noise), "Use FrechetColumn.Vector");
        Refuses<ArgumentException>(() => Fit(data, Label("sliced-image"), Noise), "no mean image");
        Refuses<ArgumentException>(
            () => Context.MulticlassClassification.Trainers.FrechetForest("X", "Noise").Fit(data),
            "'X' must be a key",
            "MapValueToKey"
        );
        Refuses<ArgumentException>(
            () => Context.BinaryClassification.Trainers.FrechetForest("Noise", "X").Fit(data),
            "'Noise' must be a bool"
        );
        Refuses<ArgumentException>(() => Fit(Rows(), Y, X).Transform(data), "'X' must be a number");
        Refuses<ArgumentException>(() => Fit(Rows(), Y, X).Transform(data.Only("Y")), "'X' was not found");
        Refuses<ArgumentException>(
            () => Fit(Rows(label: "shape"), Noise, Label("shape")).Transform(data),
            "'Y' must be a vector of 8 numbers"
        );
        Assert.Equal(0, data.Reads);
    }

    [Theory]
    [InlineData("NumberOfTrees", 0)]
    [InlineData("FirstTreeIndex", -1)]
    [InlineData("FeaturesPerSplit", 0)]
    [InlineData("FeaturesPerSplit", 2)]
    [InlineData("CandidatesPerFeature", 0)]
    [InlineData("MinimumExampleCountPerLeaf", 0)]
    [InlineData("MaximumDepth", 0)]
    [InlineData("CutsPerFeature", 0)]
    [InlineData("NumberOfThreads", 0)]
    [InlineData("DistanceCacheMegabytes", -1)]
    [InlineData("Splitter", 9)]
    [InlineData("Variance", 9)]
    public void AnOptionOutOfRangeIsNamed(string option, int value) =>
        Assert.Equal(
            option,
            Refuses<ArgumentOutOfRangeException>(() =>
                Fit(
                    Rows(),
                    Options(Y, X).With(options => options.GetType().GetProperty(option).SetValue(options, value))
                )
            ).ParamName
        );

    [Fact]
    public void OutputOptionsOutOfRangeAreNamed()
    {
        var model = Fit(Rows(), Y, X);

        Assert.All([0, 1, double.NaN], level =>
            Refuses<ArgumentException>(() => model.WithOutputs(new() { RegionLevel = level }), "RegionLevel")
        );
        Refuses<ArgumentException>(() => model.WithOutputs(new() { NumberOfNeighbors = -1 }), "NumberOfNeighbors");
        Refuses<ArgumentException>(() => model.WithOutputs(new() { TimeColumnName = "X" }), "not a curve");
    }
}
