using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FrechForest.Docs.Tests;

/// <summary>Follows the links and images of a page that point into the repository.</summary>
internal static class Links
{
    public static IEnumerable<string> Broken(Page page) =>
        from link in page.Document.Descendants<LinkInline>()
        let url = link.Url ?? ""
        where !IsExternal(url) && !Resolves(page, url)
        select $"{page.Name}({link.Line + 1}): '{url}' leads nowhere";

    private static bool IsExternal(string url) => url.Contains(':', StringComparison.Ordinal);

    private static bool Resolves(Page page, string url)
    {
        string[] parts = Uri.UnescapeDataString(url).Split('#', 2);
        string file = parts[0];
        string? anchor = parts.ElementAtOrDefault(1);
        if (file.Length == 0)
            return HasHeading(page, anchor);

        string path = Path.GetFullPath(Path.Combine(Repository.Root, Path.GetDirectoryName(page.Name)!, file));
        string name = Path.GetRelativePath(Repository.Root, path);
        bool isInRepository = !name.StartsWith("..", StringComparison.Ordinal);
        if (!isInRepository || !Path.Exists(path))
            return false;
        return anchor is null || Path.GetExtension(path) != ".md" || HasHeading(Page.Read(name), anchor);
    }

    private static bool HasHeading(Page page, string? anchor) =>
        page.Document.Descendants<HeadingBlock>().Any(heading => heading.GetAttributes().Id == anchor);
}
