using FrechForest.ML;
using FrechForest.ML.Reporting.Charts;
using FrechForest.ML.Reporting.Page;

namespace Microsoft.ML;

/// <summary>Reports on a Fréchet model, or on one of its predictions.</summary>
public static class FrechetReportExtensions
{
    /// <summary>Writes a <see cref="FrechetReport"/> as one self-contained HTML file.</summary>
    /// <param name="model">
    /// A Fréchet ensemble, ridge, forest or tree, or a chain of which the last such stage is shown.
    /// </param>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="title">The heading. By default it names the kind of model and its label.</param>
    /// <exception cref="ArgumentException">The model has no Fréchet stage.</exception>
    public static void SaveReport(this ITransformer model, string path, string? title = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        File.WriteAllText(path, new FrechetReport(model, title).Html);
    }

    /// <summary>The model's report with a panel of effects: the partial dependence on its leading features.</summary>
    /// <param name="explainer">The model and its background rows.</param>
    /// <param name="title">The heading. By default it names the kind of model and its label.</param>
    public static FrechetReport CreateReport(this FrechetExplainer explainer, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(explainer);
        var effects = new EffectCharts(explainer.Explained);
        Section section =
            effects.FeatureCount == 0
                ? new("effects", "Effects", "Not available: no feature is a number, a category or a curve.")
                : new("effects", "Effects", effects.Caption()) { Panels = effects.Draw() };
        return new FrechetReport(explainer.Transformer, title, [section]);
    }

    /// <summary>
    /// A page for one row: its prediction and region, its contributions, its curves and its nearest training rows.
    /// </summary>
    /// <param name="explanation">The row's explanation.</param>
    /// <param name="title">The heading. By default it names the label and the row's position in its data.</param>
    public static FrechetReport CreateReport(this FrechetExplanation explanation, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(explanation);
        var page = new RowPage(explanation);
        return new FrechetReport(
            title,
            new Header(page.Title, page.Description, [.. page.Figures()]),
            [.. page.Sections()]
        );
    }
}
