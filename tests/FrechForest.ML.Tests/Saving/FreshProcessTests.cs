using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Saving;

public sealed class FreshProcessTests : ModelTest, IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("frechforest");
    private readonly Table _data = Kind.Named("custom-text")
        .Fill(Rows("curve", "timed-curve"), "Word", Uniform(60))
        .Texts("Class", Uniform(60).Select(u => u < 0.5 ? "low" : "high"));

    public static TheoryData<string, string> Hosts =>
        new() { { "FrechForest.Host", "5.0.1" }, { "FrechForest.Host.Latest", "6.0.0" } };

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Hosts))]
    public async Task AModelLoadsWithNoRegistration(string host, string version)
    {
        FrechetColumn word = Kind.Named("custom-text").Column("Word");
        ITransformer alone = Fit(_data, Label("timed-curve"), Feature("curve"), word);
        ITransformer tree = Context.Regression.Trainers.FrechetTree(word, [Feature("curve")]).Fit(_data);
        ITransformer ridge = Context
            .Regression.Trainers.FrechetRidge(Label("timed-curve"), [Feature("curve"), word])
            .Fit(_data);
        ITransformer ensemble = Context
            .Regression.Trainers.FrechetEnsemble(Label("timed-curve"), [Feature("curve"), word], numberOfTrees: 10)
            .Fit(_data);
        ITransformer chain = Context
            .Transforms.Conversion.MapValueToKey("Key", "Class")
            .Append(
                Context.MulticlassClassification.Trainers.FrechetForest(
                    FrechetColumn.Category("Key"),
                    [Feature("curve"), word],
                    numberOfTrees: 10
                )
            )
            .Append(Context.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(_data);

        // Only the first model of a process meets it fresh.
        foreach (
            ITransformer[] models in (ITransformer[][])
                [
                    [alone, tree],
                    [ensemble, ridge],
                    [chain],
                ]
        )
        {
            string[] paths = [.. models.Select((_, i) => PathOf($"{i}.zip"))];
            foreach (var (model, path) in models.Zip(paths))
                Context.Model.Save(model, _data.Schema, path);

            await Run(host, version, "score", paths);

            Assert.All(models.Zip(paths), pair =>
                Assert.Equal(Cells(pair.First.Transform(_data)), Cells(ScoresOf(pair.Second)))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Hosts))]
    public async Task AModelTrainedInAnotherProcessLoadsHere(string host, string version)
    {
        string path = PathOf("trained.zip");

        await Run(host, version, "train", path);

        IDataView scored = Load(File.ReadAllBytes(path)).Transform(_data);
        Assert.Equal(Cells(ScoresOf(path)), Cells(scored));
        Assert.InRange(
            scored
                .GetColumn<string>("PredictedLabel")
                .Zip(scored.GetColumn<string>("Class"))
                .Count(pair => pair.First == pair.Second),
            57,
            60
        );
    }

    private string PathOf(string name) => Path.Combine(_folder.FullName, name);

    private IDataView ScoresOf(string model) =>
        Context.Data.LoadFromBinary(new Bytes(File.ReadAllBytes(model + ".idv")));

    private async Task Run(string host, string version, string command, params string[] models)
    {
        using (FileStream file = File.Create(PathOf("data.idv")))
            Context.Data.SaveAsBinary(_data, file);
        string tests = Path.Combine(Repository.Root, "tests");
        string program = Path.Combine(
            tests,
            host,
            Path.GetRelativePath(Path.Combine(tests, "FrechForest.ML.Tests"), AppContext.BaseDirectory),
            host + ".dll"
        );
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [program, command, PathOf("data.idv"), .. models]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        using var process = Process.Start(start);
        string[] output = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        await process.WaitForExitAsync();

        Assert.True(process.ExitCode == 0, output[1]);
        Assert.StartsWith($"Microsoft.ML {version}", output[0], StringComparison.Ordinal);
    }
}
