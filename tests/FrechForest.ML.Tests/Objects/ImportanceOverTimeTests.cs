using FrechForest.Spaces;

namespace FrechForest.ML.Tests.Objects;

public sealed class ImportanceOverTimeTests : ModelTest
{
    private static readonly FrechetColumn Wave = FrechetColumn.Curve("Wave", "Hour");

    [Theory]
    [InlineData(4)]
    [InlineData(17)]
    [InlineData(32)]
    public void ItPeaksWhereTheSignalIs(int firstSlot)
    {
        Curve importance = Fit(Bump(firstSlot), Y, Wave).GetImportanceOverTime("Wave");

        Assert.InRange(
            importance.Times.Zip(importance.Values).MaxBy(point => point.Second).First,
            HourOf(firstSlot),
            HourOf(firstSlot + 3)
        );
        Assert.InRange(importance.ValueAt(HourOf((firstSlot + 20) % 40)), 0, importance.Values.Max() / 3);
        Assert.InRange(importance.Values.Sum(), double.Epsilon, 1);
    }

    [Fact]
    public void ItFindsTheCurveAmongOtherFeaturesOfItsColumn()
    {
        Curve importance = Fit(
                Bump(17),
                Y,
                FrechetColumn.Vector("Wave"),
                FrechetColumn.Curve("Wave", space: CurveSpace.Pointwise),
                Wave
            )
            .GetImportanceOverTime("Wave");

        Assert.InRange(
            importance.Times.Zip(importance.Values).MaxBy(point => point.Second).First,
            HourOf(17),
            HourOf(20)
        );
    }

    [Theory]
    [InlineData("Wave")]
    [InlineData("Absent")]
    public void OtherFeaturesAreRefused(string name) =>
        Refuses<ArgumentException>(
            () => Fit(Bump(4), Y, FrechetColumn.Vector("Wave")).GetImportanceOverTime(name),
            $"'{name}' is not a curve feature"
        );

    private static double HourOf(int slot) => 100 + (2 * slot);

    /// <summary>Forty slots of noise, to four of which the label is added.</summary>
    private static Table Bump(int firstSlot)
    {
        double[] labels = Uniform(200);
        var random = new Random(77);
        return new Table()
            .Scalars("Y", labels)
            .Vectors("Hour", labels.Select(_ => Enumerable.Range(0, 40).Select(HourOf).ToArray()))
            .Vectors(
                "Wave",
                labels.Select(label =>
                    Enumerable
                        .Range(0, 40)
                        .Select(slot => random.NextDouble() + (slot >= firstSlot && slot < firstSlot + 4 ? label : 0))
                        .ToArray()
                )
            );
    }
}
