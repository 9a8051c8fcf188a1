using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FrechForest.Api.Tests;

/// <summary>
/// Dependencies point one way: optional packages → ML → Forests → Trees → Spaces → Storage and Runtime.
/// </summary>
public sealed class LayeringTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");
    private static readonly string Core = Path.Combine(Source, "FrechForest.Core");

    /// <summary>Each may use those before it. The empty name is the project's own folder.</summary>
    private static readonly string[] Layers = ["", "Runtime", "Storage", "Spaces", "Trees", "Forests"];

    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["FrechForest.Core"] = ["MathNet.Numerics"],
        ["FrechForest.ML"] = ["FrechForest.Core", "CsvHelper", "Microsoft.ML", "Microsoft.ML.DataView"],
        ["FrechForest.ML.ImageAnalytics"] = ["FrechForest.ML", "Microsoft.ML.ImageAnalytics"],
        ["FrechForest.ML.Orleans"] = ["FrechForest.ML", "Microsoft.Orleans.Server"],
        ["FrechForest.ML.Reporting"] = ["FrechForest.ML", "OxyPlot.Core"],
    };

    [Fact]
    public void EachPackageReferencesOnlyWhatItMay()
    {
        string[] projects = Directory.GetFiles(Source, "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(Allowed.Keys.Order(), projects.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(projects, project =>
            Assert.Equal(Allowed[Path.GetFileNameWithoutExtension(project)].Order(), ReferencesOf(project).Order())
        );
    }

    [Theory]
    [InlineData("Directory.Build.props")]
    [InlineData("src/Directory.Build.props")]
    [InlineData("nuget/Package.props")]
    public void SharedBuildFilesAddNoDependency(string file) =>
        Assert.Empty(ReferencesOf(Path.Combine(Repository.Root, file)));

    [Fact]
    public void EachFolderOfCoreUsesOnlyThoseBelowIt()
    {
        var files = (
            from path in Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(Core, path).Split(Path.DirectorySeparatorChar)
            where parts[0] is not ("bin" or "obj")
            select (
                Name: parts[^1],
                Layer: parts.Length == 1 ? "" : parts[0],
                Code: Regex.Replace(File.ReadAllText(path), "//.*", "")
            )
        ).ToArray();
        ILookup<string, string> types = files
            .SelectMany(file =>
                Regex
                    .Matches(file.Code, @"(?:class|struct|record|enum|interface) ([A-Z]\w*)")
                    .Select(match => (file.Layer, Type: match.Groups[1].Value))
            )
            .ToLookup(type => type.Layer, type => type.Type);

        Assert.Equal(Layers.Order(), files.Select(file => file.Layer).Distinct().Order());
        Assert.All(files, file =>
        {
            // With a namespace for each folder and no global using, another folder's type can only be reached by naming
            // that folder.
            Assert.Contains($"namespace FrechForest.{file.Layer}".TrimEnd('.') + ";", file.Code);
            Assert.DoesNotContain("global using", file.Code);
            foreach (string above in Layers.SkipWhile(layer => layer != file.Layer).Skip(1))
                Assert.False(
                    Regex.IsMatch(
                        file.Code,
                        $@"FrechForest\.{above}\b|(?<![\w.]){above}\.({string.Join('|', types[above])})\b"
                    ),
                    $"{file.Name} uses {above}."
                );
        });
    }

    /// <summary>
    /// What reaches the package's users, and global usings, which would hide a dependency between folders.
    /// </summary>
    private static IEnumerable<string> ReferencesOf(string project) =>
        from item in XDocument.Load(project).Descendants()
        where
            item.Name.LocalName
                is "PackageReference"
                    or "ProjectReference"
                    or "FrameworkReference"
                    or "Reference"
                    or "Using"
        where (string?)item.Attribute("PrivateAssets") != "all"
        select Path.GetFileName(item.Attribute("Include")!.Value).Replace(".csproj", "", StringComparison.Ordinal);
}
