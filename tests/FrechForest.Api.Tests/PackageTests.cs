using System.Xml.Linq;

namespace FrechForest.Api.Tests;

/// <summary>Each package depends on few others, and only on those listed here.</summary>
public sealed class PackageTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["FrechForest.Core"] = ["MathNet.Numerics"],
        ["FrechForest.ML"] = ["FrechForest.Core", "ExcelDataReader", "Microsoft.ML", "Microsoft.ML.DataView"],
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
