using System.Xml.Linq;

namespace FrechForest.ML.Reporting.Tests;

/// <summary>Reads a chart back.</summary>
internal static class Svg
{
    public static XElement[] Elements(string svg, string name) =>
        [.. XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == name)];

    /// <summary>Each text, whole even where it was shortened.</summary>
    public static string[] Texts(string svg) =>
        Array.ConvertAll(Elements(svg, "text"), text => (text.Elements().SingleOrDefault() ?? text).Value);
}
