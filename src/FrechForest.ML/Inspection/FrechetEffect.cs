using FrechForest.Explanations;
using FrechForest.ML.Inspection;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;

namespace FrechForest.ML;

/// <summary>
/// A point of a partial dependence: the average prediction when every row is given one value of a feature.
/// </summary>
public sealed class FrechetEffect
{
    private FrechetEffect(object value, double position, double[] score, double[] times, object prediction) =>
        (Value, Position, Score, Times, Prediction) = (
            value,
            position,
            Array.AsReadOnly(score),
            Array.AsReadOnly(times),
            prediction
        );

    /// <summary>
    /// The value: a <see cref="double"/>, a level's <see cref="string"/>, or the average <see cref="Curve"/> moved
    /// along its mode.
    /// </summary>
    public object Value { get; }

    /// <summary>The number itself, or the standard deviations along a curve's mode; NaN for a level.</summary>
    public double Position { get; }

    /// <summary>
    /// The average prediction, laid out like the column <c>Score</c>; for two classes, its <c>Probability</c>. In a
    /// curved or a custom space it is the Fréchet mean. It is empty for a label that is text.
    /// </summary>
    public IReadOnlyList<double> Score { get; }

    /// <summary>The times of a predicted curve's points; empty for other labels.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>
    /// The Fréchet mean of the predictions as an object, of the types that <see cref="FrechetNode"/> gives.
    /// </summary>
    public object Prediction { get; }

    /// <summary>The effects of some settings of a feature.</summary>
    internal static FrechetEffect[] Of(ExplainedModel explained, int feature, FeatureSetting[] settings)
    {
        var (model, times) = (explained.Model, explained.TimesOf(explained.AverageMean));
        Func<object, double[]> read = explained.CreateScoreReader(times);
        FrechetEffect Summarize(FeatureSetting setting, Background rows)
        {
            object mean = explained.MeanOf(rows);
            return new FrechetEffect(
                model.Features[feature].Present(setting.Value),
                setting.Position,
                explained.AddsScores ? rows.Average(row => read(rows.Means[row])) : read(mean),
                times ?? [],
                model.Label.Present(mean)
            );
        }

        return explained.Run(() =>
            settings
                .Zip(
                    PartialDependence.Of(model.Learner, explained.Background, feature, settings, Workers.Default),
                    Summarize
                )
                .ToArray()
        );
    }
}
