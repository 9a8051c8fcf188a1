using FrechForest.ML;

namespace Microsoft.ML;

/// <summary>Reports on Fréchet models.</summary>
public static class FrechetReportExtensions
{
    /// <summary>Writes a <see cref="FrechetReport"/> as one self-contained HTML file.</summary>
    /// <param name="model">
    /// A Fréchet ensemble, ridge, forest or tree, or a chain of which the last such stage is shown.
    /// </param>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="title">The heading. By default it names the kind of model and its label.</param>
    /// <exception cref="ArgumentException">The model has no Fréchet forest or tree.</exception>
    public static void SaveReport(this ITransformer model, string path, string? title = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        File.WriteAllText(path, new FrechetReport(model, title).Html);
    }
}
