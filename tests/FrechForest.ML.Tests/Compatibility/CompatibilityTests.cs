using System.Globalization;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>
/// Models saved by earlier releases must open whole, and score as they did. docs/model-format.md says how to add one.
/// </summary>
public sealed class CompatibilityTests : ModelTest
{
    public static TheoryData<string> Names => [.. SavedModel.All.Select(saved => saved.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASavedModelGivesItsFigures(string name)
    {
        var saved = new SavedModel(name);
        Dictionary<string, string[]> expected = saved.Expected(),
            actual = ModelFigures.Of(saved.Load(), saved.Input());

        Assert.Contains(expected, column =>
            column.Key.EndsWith("Score", StringComparison.Ordinal) && column.Value.Length > 0
        );
        Assert.All(expected, column =>
        {
            Assert.Equal(
                column.Value.Select(cell => cell.Split(' ').Length),
                actual[column.Key].Select(cell => cell.Split(' ').Length)
            );
            Assert.All(Words(column.Value).Zip(Words(actual[column.Key])), pair => AssertSame(pair.First, pair.Second));
        });
    }

    [Fact]
    public void SavedShardsStillMerge()
    {
        SavedModel[] files =
        [
            SavedModel.OfVersion2("forest-first-shard"),
            SavedModel.OfVersion2("forest-second-shard"),
        ];
        FrechetForestTransformer[] shards = Array.ConvertAll(files, saved => (FrechetForestTransformer)saved.Load());
        IDataView input = files[0].Input();

        Assert.Equal(
            Floats(shards[0].Transform(input)).Zip(Floats(shards[1].Transform(input)), (a, b) => (a + b) / 2),
            Floats(FrechetForestTransformer.Merge(shards).Transform(input)),
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    private static IEnumerable<string> Words(string[] cells) => cells.SelectMany(cell => cell.Split(' '));

    /// <summary>The last digits of a logarithm or a sine differ between platforms.</summary>
    private static void AssertSame(string expected, string actual)
    {
        if (double.TryParse(expected, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number))
            Assert.Equal(number, double.Parse(actual, CultureInfo.InvariantCulture), 1e-6 + (1e-5 * Math.Abs(number)));
        else
            Assert.Equal(expected, actual);
    }
}
