using System.Xml.Linq;
using FrechForest.ML.Reporting.Graphics;

namespace FrechForest.ML.Reporting.Page;

/// <summary>Builds the page as a tree of elements, so that no text can become markup.</summary>
internal static class HtmlPage
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static string Write(string? title, Summary summary, Section[] sections)
    {
        title = string.IsNullOrWhiteSpace(title) ? summary.Title : title;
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
            Text("p", summary.Description),
            new XElement(
                "dl",
                summary
                    .Figures()
                    .Select(figure => new XElement("div", Text("dt", figure.Name), Text("dd", figure.Value)))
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
            new XAttribute(
                "class",
                section.Chart is null ? "absent"
                    : section.Chart.Bounds.Width > SvgCanvas.HalfWidth ? "wide"
                    : "half"
            ),
            Text("h2", section.Heading),
            Text("p", section.Text),
            section.Chart is null
                ? null
                : new XElement("figure", new XAttribute("aria-label", section.Heading), section.Chart.Root)
        );

    private static XElement Text(string tag, string text) => new(tag, TextFormat.Printable(text));
}
