using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>
/// What the background's predictions become when all its rows are given the same value of one feature.
/// </summary>
internal static class PartialDependence
{
    /// <summary>For each setting, the background with the predictions that it then has.</summary>
    public static Background[] Of(
        ILearner learner,
        Background background,
        int feature,
        FeatureSetting[] settings,
        Workers workers
    )
    {
        object[][] means = Array.ConvertAll(settings, _ => new object[background.Count]);
        workers.Run(background.Count, () =>
        {
            var editor = new RowEditor(learner, background.Rows[0].Length);
            return row =>
            {
                editor.Set(background.Rows[row]);
                for (int setting = 0; setting < settings.Length; setting++)
                {
                    editor.Set(feature, settings[setting].ApplyTo(background.Rows[row][feature]));
                    means[setting][row] = editor.Predict();
                }
            };
        });
        return Array.ConvertAll(means, changed => background with { Means = changed });
    }
}
