using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace FrechForest.Docs.Tests;

/// <summary>A Markdown page, parsed as GitHub shows it.</summary>
/// <param name="Name">Its path from the root of the repository.</param>
/// <param name="Document">Its contents.</param>
internal sealed record Page(string Name, MarkdownDocument Document)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .UsePreciseSourceLocation()
        .Build();

    /// <summary>The names of the two readmes and of every page under docs.</summary>
    public static IEnumerable<string> Names =>
        Directory
            .EnumerateFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal)
            .Concat(["README.md", "nuget/README.md"]);

    public bool IsReadme => Path.GetFileName(Name) == "README.md";

    public static Page Read(string name) => Parse(name, File.ReadAllText(Path.Combine(Repository.Root, name)));

    public static Page Parse(string name, string markdown) => new(name, Markdown.Parse(markdown, Pipeline));
}
