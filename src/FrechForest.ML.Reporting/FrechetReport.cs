using FrechForest.ML.Reporting.Page;
using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>
/// A page that shows a trained Fréchet model: its error, what it relies on, its predictions and its first
/// splits. It draws some training rows, so share it only with people who may see the data.
/// </summary>
public sealed class FrechetReport
{
    /// <summary>Draws the report. It needs no data, so a loaded model will do.</summary>
    /// <param name="model">
    /// A Fréchet ensemble, ridge, forest or tree, or a chain of which the last such stage is shown.
    /// </param>
    /// <param name="title">The heading. By default it names the kind of model and its label.</param>
    /// <exception cref="ArgumentException">The model has no Fréchet stage.</exception>
    public FrechetReport(ITransformer model, string? title = null)
        : this(StageOf(model), title, []) { }

    internal FrechetReport(FrechetTransformer stage, string? title, Section[] more)
        : this(title, HeaderOf(new Summary(stage)), [.. Sections.Of(stage), .. more]) { }

    internal FrechetReport(string? title, Header header, Section[] sections)
    {
        Html = HtmlPage.Write(title, header, sections);
        Charts = new OrderedDictionary<string, string>(
            sections
                .SelectMany(section => section.NamedCharts)
                .Select(named => KeyValuePair.Create(named.Name, named.Chart.ToString()))
        ).AsReadOnly<string, string>();
    }

    /// <summary>The whole page. It has no script and loads nothing.</summary>
    public string Html { get; }

    /// <summary>
    /// Each chart as an SVG document, under a name that suits a file: <c>error</c>, <c>blend</c>, <c>pruning</c>,
    /// <c>importance</c>, <c>importance-over-time</c>, <c>predictions</c> and <c>tree</c>, and for survival
    /// <c>calibration</c> and <c>brier</c>. A chart for which the model has no figures is left out. The panels of an
    /// explanation are numbered: <c>effects-0</c>, <c>effects-1</c> and so on.
    /// </summary>
    public IReadOnlyDictionary<string, string> Charts { get; }

    private static FrechetTransformer StageOf(ITransformer model)
    {
        FrechetTransformer.LastIn(model)?.RequireWhole("A report");
        ArgumentNullException.ThrowIfNull(model);
        return FrechetTransformer.LastIn(model)
            ?? throw new ArgumentException(
                $"The model, a {model.GetType().Name}, has no Fréchet forest or tree to report on.",
                nameof(model)
            );
    }

    private static Header HeaderOf(Summary summary) => new(summary.Title, summary.Description, [.. summary.Figures()]);
}
