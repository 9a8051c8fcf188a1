using FrechForest.ML;
using Microsoft.ML;

namespace FrechForest.Host;

internal static class Training
{
    /// <summary>Fits and saves a chain, which takes every internal of ML.NET that the library uses.</summary>
    public static void Run(IDataView data, string path)
    {
        var ml = new MLContext(seed: 1);
        var chain = ml
            .Transforms.Conversion.MapValueToKey("Key", "Class")
            .Append(
                ml.MulticlassClassification.Trainers.FrechetForest(
                    FrechetColumn.Category("Key"),
                    [FrechetColumn.Curve("X")],
                    numberOfTrees: 10
                )
            )
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));
        ml.Model.Save(chain.Fit(data), data.Schema, path);
    }
}
