using System.Text.RegularExpressions;

namespace FrechForest.Api.Tests;

/// <summary>A C# file of the library, without its comments.</summary>
/// <param name="Project">The folder of its project.</param>
/// <param name="Folder">Its folder within that, with forward slashes; empty at the top.</param>
/// <param name="Code">Its text.</param>
internal sealed record SourceFile(string Project, string Folder, string Code)
{
    public string Namespace => Regex.Match(Code, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value;

    public string FolderNamespace
    {
        get
        {
            string root = Project switch
            {
                "FrechForest.Core" => "FrechForest",
                "FrechForest.ML.Orleans" => "FrechForest.ML.Distributed",
                _ => Project,
            };
            return $"{root}.{Folder.Replace('/', '.')}".TrimEnd('.');
        }
    }

    public bool HasPublicType => Regex.IsMatch(Code, "^public ", RegexOptions.Multiline);

    /// <summary>The types that it declares, nested ones aside.</summary>
    public IEnumerable<string> Types =>
        Regex
            .Matches(Code, @"^\w[\w ]*? (?:class|struct|record|enum|interface) ([A-Z]\w*)", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value);

    public static IEnumerable<SourceFile> All()
    {
        string source = Path.Combine(Repository.Root, "src");
        return from path in Directory.GetFiles(source, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(source, path).Split(Path.DirectorySeparatorChar)
            where parts[1] is not ("bin" or "obj")
            select new SourceFile(
                parts[0],
                string.Join('/', parts[1..^1]),
                Regex.Replace(File.ReadAllText(path), "//.*", "")
            );
    }
}
