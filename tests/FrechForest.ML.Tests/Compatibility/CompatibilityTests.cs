using System.Globalization;
using System.Text.Json;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>
/// Models saved by earlier releases must score as they did. docs/model-format.md says how to add one.
/// </summary>
public sealed class CompatibilityTests : ModelTest
{
    private static readonly string Folder = Path.Combine(
        Repository.Root,
        "tests",
        "FrechForest.ML.Tests",
        "Compatibility",
        "Models"
    );
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>The listed fixtures, and any committed one that has since left the list.</summary>
    public static TheoryData<string> Names =>
        [
            .. Fixture
                .All.Select(fixture => fixture.Name)
                .Union(
                    Directory.Exists(Folder)
                        ? Directory.GetFiles(Folder, "*.zip").Select(Path.GetFileNameWithoutExtension)
                        : []
                ),
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASavedModelScoresAsItDid(string name)
    {
        string stem = Path.Combine(Folder, name);
        if (!File.Exists(stem + ".zip") && Environment.GetEnvironmentVariable("FRECHFOREST_WRITE_FIXTURES") == "1")
            Write(Fixture.All.Single(fixture => fixture.Name == name), stem);
        Assert.True(
            File.Exists(stem + ".zip"),
            $"{name}.zip is missing. Run this test with FRECHFOREST_WRITE_FIXTURES=1, and commit what it writes."
        );

        var expected = JsonSerializer.Deserialize<Dictionary<string, string[]>>(File.ReadAllText(stem + ".json"));
        var actual = Figures(
            Load(File.ReadAllBytes(stem + ".zip")),
            Context.Data.LoadFromBinary(new Bytes(File.ReadAllBytes(stem + ".idv")))
        );

        Assert.NotEmpty(expected["Score"]);
        Assert.All(expected, column =>
        {
            Assert.Equal(
                column.Value.Select(cell => cell.Split(' ').Length),
                actual[column.Key].Select(cell => cell.Split(' ').Length)
            );
            Assert.All(Words(column.Value).Zip(Words(actual[column.Key])), pair => AssertSame(pair.First, pair.Second));
        });
    }

    /// <summary>Saving writes the current format, which must keep an old model's arithmetic.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AnOldModelThatIsSavedAgainScoresTheSame(string name)
    {
        string stem = Path.Combine(Folder, name);
        ITransformer old = Load(File.ReadAllBytes(stem + ".zip"));
        IDataView input = Context.Data.LoadFromBinary(new Bytes(File.ReadAllBytes(stem + ".idv")));

        Assert.Equal(Figures(old, input), Figures(Load(Save(old)), input));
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

    private static Dictionary<string, string[]> Figures(ITransformer model, IDataView input)
    {
        static string[] Text(IEnumerable<double> numbers) =>
            [string.Join(' ', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)))];
        Dictionary<string, string[]> figures = Scores(model, input);
        if (model is FrechetForestTransformer forest)
        {
            figures["importance"] = Text(
                forest.FeatureImportance.SelectMany(feature => new[] { feature.Importance, feature.StandardError })
            );
            if (forest.Trained.Learner.HasHeldOutPredictions)
                figures["out-of-bag"] = Text([forest.OutOfBag.Error, forest.OutOfBag.ExplainedVariance]);
        }

        if (model is FrechetTreeTransformer tree)
            figures["pruning"] = Text(
                tree.PruningPath.SelectMany(step =>
                    new[] { step.LeafCount, step.Complexity, step.CrossValidationError }
                )
            );
        return figures;
    }

    private void Write(Fixture fixture, string stem)
    {
        var (model, input) = fixture.Train();
        Directory.CreateDirectory(Folder);
        using FileStream zip = New(".zip"),
            idv = New(".idv"),
            json = New(".json");
        Context.Model.Save(model, input.Schema, zip);
        Context.Data.SaveAsBinary(input, idv);
        JsonSerializer.Serialize(json, Figures(model, input), Indented);
        json.WriteByte((byte)'\n');

        FileStream New(string extension) => new(stem + extension, FileMode.CreateNew);
    }
}
