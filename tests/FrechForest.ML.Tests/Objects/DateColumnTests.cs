using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Dates and durations read as the numbers of days that they stand for.</summary>
public sealed class DateColumnTests : CurveTest
{
    public static TheoryData<string> Types => [nameof(DateTime), nameof(DateTimeOffset), nameof(TimeSpan)];

    [Theory]
    [MemberData(nameof(Types))]
    public void TheyServeAsScalarsAsTimesAndAsTimesToPredictAt(string type)
    {
        Table numbers = Rows(days => days);
        Table typed = type switch
        {
            nameof(DateTime) => Rows(DateTime.UnixEpoch.AddDays),
            nameof(DateTimeOffset) => Rows(days =>
                DateTimeOffset.UnixEpoch.AddDays(days).ToOffset(TimeSpan.FromHours(9))
            ),
            _ => Rows(TimeSpan.FromDays),
        };
        FrechetColumn curve = FrechetColumn.Curve("Wave", "Time");
        var atTimes = new FrechetOutputOptions { TimeColumnName = "Time" };

        Assert.Equal(Scores(Fit(numbers, X, curve), numbers), Scores(Fit(typed, X, curve), typed));
        Assert.Equal(
            Scores(Fit(numbers, curve, X).WithOutputs(atTimes), numbers),
            Scores(Fit(typed, curve, X).WithOutputs(atTimes), typed)
        );
        Assert.Equal(
            Scores(Fit(numbers, X, FrechetColumn.Scalars("Time")), numbers),
            Scores(Fit(typed, X, FrechetColumn.Scalars("Time")), typed)
        );
    }

    [Fact]
    public void ADateCountsAsTheLoadersCountItAndItsDefaultIsMissing()
    {
        DateTime[] dates = [new(2020, 2, 8, 6, 0, 0), default, new(1969, 12, 31)];
        Table data = new Table().Scalars("Y", dates).Scalars("X", Uniform(3)).Texts("Id", ["a", "a", "a"]);
        IDataView grouped = Context.Data.GroupCurves(Context.Data.TakeRows(data, 1), "Id", "Y");

        float[] read = Floats(Fit(data, Y, X).OutOfBag.Predictions, "Y");

        Assert.Equal([18300.25f, float.NaN, -1], read);
        Assert.Equal([read[0]], grouped.GetColumn<double[]>("Y").Single());
    }

    private static Table Rows<T>(Func<double, T> ofDays)
    {
        double[] us = Uniform(30);
        return new Table()
            .Scalars("X", us.Select(u => ofDays(18000 + (Math.Round(400 * u) / 4))))
            .Vectors("Wave", us.Select(u => Kind.Wave(u, 5)))
            .Vectors(
                "Time",
                us.Select((_, row) => Series(5, k => 18300 + (row % 3) + (1.5 * k)).Select(ofDays).ToArray())
            );
    }
}
