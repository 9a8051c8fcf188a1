using FrechForest.ML.Models;
using FrechForest.Ridge;

namespace FrechForest.ML.Training;

/// <summary>What the log says of a trained ridge or ensemble.</summary>
internal static class BlendLog
{
    public static void Write(TrainingTask task, FrechetModel model, RidgeLearner? ridge)
    {
        var blend = new FrechetBlend(ridge?.Model.Blend);
        task.Log($"The blend is {blend}. The held-out error is {model.HeldOut(task.Workers).Error:G5}.");
        if (ridge is { OutlyingLabels: > 0 and int count } && blend.Forest < 1)
            task.Log(
                $"{count} labels in '{model.Label.Binding.Name}' lie far beyond the rest, and the ridge pulls them in.",
                isWarning: true
            );
    }
}
