using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Robustness;

public sealed class MagnitudeTests : ModelTest
{
    private const double UnixTime = 1.7e9;

    public static TheoryData<string> ScaledKinds =>
        [
            "double",
            "vector",
            "curve",
            "gappy-curve",
            "frechet",
            "warping",
            "trajectory",
            "samples",
            "quantiles",
            "custom-doubles",
        ];

    [Theory]
    [MemberData(nameof(ScaledKinds))]
    [InlineData("shape")]
    [InlineData("direction")]
    [InlineData("covariance")]
    [InlineData("affine-covariance")]
    [InlineData("sliced-image")]
    public void HugeAndTinyFeaturesGiveTheSameForest(string kind)
    {
        float[] Train(double factor) =>
            Floats(
                Reload(Fit(Changed(Rows(kind), "X", value => value * factor), Y, Feature(kind))).OutOfBag.Predictions
            );
        Assert.All([1e30, 1e-30], factor => AssertClose(Train(1), Train(factor), 0.01));
    }

    [Theory]
    [MemberData(nameof(ScaledKinds))]
    public void HugeAndTinyLabelsScaleTheErrorAndTheScore(string kind) => Assert.All([1e30, 1e-30], factor =>
        {
            FrechetForestTransformer plain = Fit(Rows(label: kind), Label(kind), X),
                scaled = Reload(Fit(Changed(Rows(label: kind), "Y", value => value * factor), Label(kind), X));

            Assert.Equal(1, scaled.OutOfBag.Error / factor / factor / plain.OutOfBag.Error, 0.02);
            AssertClose(
                AllScores(plain.Transform(Rows())),
                AllScores(scaled.Transform(Rows())).Select(score => (float)(score / factor)),
                0.02
            );
        });

    [Theory]
    [MemberData(nameof(ScaledKinds))]
    public void AFeatureWithALargeOffsetGivesTheSameForest(string kind)
    {
        float[] Train(double offset) =>
            Floats(Fit(Changed(Rows(kind), "X", value => value + offset), Y, Feature(kind)).OutOfBag.Predictions);
        AssertClose(Train(0), Train(UnixTime), 0.01);
    }

    [Theory]
    [MemberData(nameof(ScaledKinds))]
    public void ALabelOffsetIsKeptWhileFloatsCanHoldItAndRefusedBeyond(string kind)
    {
        FrechetForestTransformer Train(Func<double, double> change) =>
            Fit(Changed(Rows(label: kind), "Y", change), Label(kind), X);

        Assert.Equal(1, Train(value => value + 1e4).OutOfBag.Error / Train(value => value).OutOfBag.Error, 0.02);
        Refuses<InvalidDataException>(
            () => Train(value => value + UnixTime),
            "Column 'Y'",
            "scores are floats",
            "Subtract their offset"
        );
        Refuses<InvalidDataException>(
            () => Train(value => value * 1e-60),
            "Column 'Y'",
            "scores are floats",
            "change their unit"
        );
    }

    [Fact]
    public void LabelsThatAreFloatsOrEqualButForRoundingAreNeverRefused()
    {
        Table floats = Rows().Scalars("Y", Uniform(60).Select(u => 1e7f + (int)(4 * u))),
            same = Rows().Scalars("Y", Uniform(60).Select(u => u < 0.5 ? 0.3 : 0.1 + 0.2));

        Assert.InRange(Fit(floats, Y, X).OutOfBag.ExplainedVariance, 0.9, 1);
        Assert.Equal(0.3f, Floats(Fit(same, Y, X).Transform(same))[0]);
    }

    [Theory]
    [InlineData("timed-curve")]
    [InlineData("pointwise")]
    [InlineData("frechet-sum")]
    public void UnixTimesLoseNothing(string kind)
    {
        // Whole 64ths of a second, which a double holds exactly at either origin.
        Table Data(double origin) =>
            Changed(
                Changed(Rows(kind, kind), "XTime", time => origin + Math.Round(64 * 16 * time) / 64),
                "YTime",
                time => origin + Math.Round(64 * 16 * time) / 64
            );
        IDataView Scored(double origin) =>
            Reload(Fit(Data(origin), Label(kind), Feature(kind))).Transform(Data(origin));
        IEnumerable<float> Times(IDataView scored, double origin) =>
            scored.GetColumn<double[]>("ScoreTimes").SelectMany(times => times).Select(time => (float)(time - origin));
        IDataView plain = Scored(0),
            unix = Scored(UnixTime);

        AssertClose(AllScores(plain), AllScores(unix), 0.01);
        AssertClose(Times(plain, 0), Times(unix, UnixTime), 0.01);
    }

    [Fact]
    public void HugeAndTinyWeightsCountByTheirRatios()
    {
        float[] Train(double factor) =>
            Floats(
                Reload(
                    Fit(
                        Rows().Scalars("W", Uniform(60, 4).Select(weight => weight * factor)),
                        Options(Y, X).With(options => options.ExampleWeightColumnName = "W")
                    )
                ).OutOfBag.Predictions
            );
        Assert.All([1e30, 1e-30], factor => AssertClose(Train(1), Train(factor), 1e-6));
    }

    [Fact]
    public void TheLargestFloatsAreTrainedOnAndSaved() =>
        Assert.All([null, CurveSpace.Pointwise, CurveSpace.FrechetSum(1e30)], space =>
        {
            float[][] curves =
            [
                .. Enumerable
                    .Range(0, 20)
                    .Select(row => new[] { row % 2 == 0 ? float.MaxValue : float.MinValue, 0, float.MaxValue }),
            ];
            Table data = new Table().Vectors("X", curves).Vectors("Y", curves);
            FrechetColumn label = FrechetColumn.Curve("Y", space: space),
                feature = FrechetColumn.Curve("X", space: space);

            float[] scores = AllScores(
                Reload(Context.Regression.Trainers.FrechetTree(label, [feature]).Fit(data)).Transform(data)
            );

            AssertClose(
                curves.SelectMany(curve => curve).Select(value => value / float.MaxValue),
                scores.Select(score => score / float.MaxValue),
                1e-5
            );
        });

    /// <summary>Near ties may fall the other way in a few trees, so the mean difference is judged.</summary>
    private static void AssertClose(IEnumerable<float> expected, IEnumerable<float> actual, double tolerance)
    {
        Assert.Equal(expected.Select(float.IsNaN), actual.Select(float.IsNaN));
        Assert.InRange(
            expected.Zip(actual, (a, b) => Math.Abs(a - b)).Where(difference => !float.IsNaN(difference)).Average(),
            0,
            tolerance / 10
        );
    }

    private static float[] AllScores(IDataView scored) =>
        scored.Schema["Score"].Type is VectorDataViewType
            ? [.. Vectors(scored).SelectMany(score => score)]
            : Floats(scored);

    internal static Table Changed(Table table, string name, Func<double, double> change)
    {
        if (table.Schema[name].Type is not VectorDataViewType type)
            return table.Scalars(name, table.GetColumn<double>(name).Select(change).ToArray());
        double[][] cells =
            type.ItemType == NumberDataViewType.Double
                ? [.. table.GetColumn<double[]>(name)]
                : [.. Vectors(table, name).Select(cell => Array.ConvertAll(cell, value => (double)value))];
        IEnumerable<double[]> changed = cells.Select(cell => cell.Select(change).ToArray());
        return type.IsKnownSize ? table.Vectors(name, changed) : table.Ragged(name, changed);
    }
}
