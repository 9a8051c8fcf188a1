using System.Text.Json;
using FrechForest.Storage;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>The files of one committed model: itself, rows to score, and the figures that it must give.</summary>
/// <param name="Name">Their path below the folder of models, without an extension.</param>
internal sealed record SavedModel(string Name)
{
    private const string Version2 = "Version2";

    private static readonly string Folder = Path.Combine(
        Repository.Root,
        "tests",
        "FrechForest.ML.Tests",
        "Compatibility",
        "Models"
    );
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };
    private static readonly Lazy<SavedModel[]> Listed = new(List);

    /// <summary>Every committed model, and every fixture even if its files are missing.</summary>
    public static IReadOnlyList<SavedModel> All => Listed.Value;

    public int Version => Name.StartsWith(Version2, StringComparison.Ordinal) ? 2 : 1;

    public static SavedModel OfVersion2(string fixture) => All.Single(saved => saved.Name == $"{Version2}/{fixture}");

    public byte[] Zip()
    {
        Assert.True(File.Exists(PathOf(".zip")), $"{Name}.zip is missing. docs/model-format.md says how to write it.");
        return File.ReadAllBytes(PathOf(".zip"));
    }

    public ITransformer Load() => ModelTest.Load(Zip());

    public IDataView Input() => new MLContext().Data.LoadFromBinary(new Bytes(File.ReadAllBytes(PathOf(".idv"))));

    public Dictionary<string, string[]> Expected() =>
        JsonSerializer.Deserialize<Dictionary<string, string[]>>(File.ReadAllText(PathOf(".json")));

    private static SavedModel[] List()
    {
        string mode = Environment.GetEnvironmentVariable("FRECHFOREST_WRITE_FIXTURES");
        SavedModel[] listed = [.. Fixture.All.Select(fixture => new SavedModel($"{Version2}/{fixture.Name}"))];
        foreach (var (saved, fixture) in listed.Zip(Fixture.All))
        {
            if (mode == "all" || (mode == "missing" && !File.Exists(saved.PathOf(".zip"))))
                saved.Write(fixture);
        }

        IEnumerable<SavedModel> committed = Directory
            .GetFiles(Folder, "*.zip", SearchOption.AllDirectories)
            .Select(path => new SavedModel(
                Path.ChangeExtension(Path.GetRelativePath(Folder, path), null).Replace('\\', '/')
            ));
        return [.. listed.Union(committed).OrderBy(saved => saved.Name, StringComparer.Ordinal)];
    }

    /// <summary>The figures are those of the model as trained, so that they also show what saving loses.</summary>
    private void Write(Fixture fixture)
    {
        Assert.Equal(ModelEnvelope.Version, Version);
        var (model, input) = fixture.Make();
        var context = new MLContext();
        Directory.CreateDirectory(Path.Combine(Folder, Version2));
        File.WriteAllText(PathOf(".json"), JsonSerializer.Serialize(ModelFigures.Of(model, input), Indented) + "\n");
        using FileStream idv = File.Create(PathOf(".idv"));
        context.Data.SaveAsBinary(input, idv);
        context.Model.Save(model, input.Schema, PathOf(".zip"));
    }

    private string PathOf(string extension) => Path.Combine(Folder, Name + extension);
}
