using System.Xml.Linq;
using FrechForest.ML.Reporting.Graphics;

namespace FrechForest.ML.Reporting.Page;

/// <summary>What the top of a page says.</summary>
internal sealed record Header(string Title, string Description, (string Name, string Value)[] Figures);

/// <summary>Builds the page as a tree of elements, so that no text can become markup.</summary>
internal static class HtmlPage
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static string Write(string? title, Header top, Section[] sections)
    {
        title = string.IsNullOrWhiteSpace(title) ? top.Title : title;
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement(
                "meta",
                new XAttribute("http-equiv", "Content-Security-Policy"),
                new XAttribute("content", Policy)
            ),
            new XElement(
                "meta",
                new XAttribute("name", "viewport"),
                new XAttribute("content", "width=device-width, initial-scale=1")
            ),
            Text("title", title),
            new XElement("style", style.ReadToEnd())
        );
        var header = new XElement(
            "header",
            Text("h1", title),
            Text("p", top.Description),
            new XElement(
                "dl",
                top.Figures.Select(figure => new XElement("div", Text("dt", figure.Name), Text("dd", figure.Value)))
            )
        );
        var page = new XElement(
            "html",
            new XAttribute("lang", "en"),
            head,
            new XElement("body", header, new XElement("main", sections.Select(Card)))
        );
        return "<!DOCTYPE html>\n" + page.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static XElement Card(Section section) =>
        new(
            "section",
            new XAttribute("id", section.Name),
            new XAttribute("class", LayoutOf(section)),
            Text("h2", section.Heading),
            Text("p", section.Text),
            section.NamedCharts.Any()
                ? new XElement(
                    "figure",
                    new XAttribute("aria-label", section.Heading),
                    section.NamedCharts.Select(named => named.Chart.Root)
                )
                : null
        );

    private static string LayoutOf(Section section) =>
        section switch
        {
            { Panels.Length: > 1 } => "panels many",
            { Panels.Length: 1 } => "panels",
            { Chart: null } => "absent",
            { Chart.Bounds.Width: > SvgCanvas.HalfWidth } => "wide",
            _ => "half",
        };

    private static XElement Text(string tag, string text) => new(tag, TextFormat.Printable(text));
}
