using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using Microsoft.ML.Data;

namespace FrechForest.ML.Transformers;

/// <summary>The column whose slots ML.NET's <c>PermutationFeatureImportance</c> shuffles.</summary>
internal sealed record PermutedVector(string Name, VectorDataViewType Type)
{
    /// <exception cref="InvalidOperationException">ML.NET's figures would not describe the model.</exception>
    public static PermutedVector Of(FrechetModel model, FrechetOutputOptions outputs)
    {
        if (model.Features.Select(feature => feature.VectorOfScalars).Distinct().ToArray() is not [var (name, size)])
            throw new InvalidOperationException(
                "PermutationFeatureImportance needs a model whose features are the slots of one vector of scalars. "
                    + "For other features, train a forest with ComputeImportance and read its FeatureImportance."
            );
        if (!string.IsNullOrEmpty(outputs.ColumnPrefix))
            throw new InvalidOperationException(
                $"PermutationFeatureImportance evaluates '{OutputNames.Score}', and this model gives "
                    + $"'{outputs.ColumnPrefix}{OutputNames.Score}'. Clear its ColumnPrefix through WithOutputs."
            );
        return new PermutedVector(name, new VectorDataViewType(NumberDataViewType.Single, size));
    }
}
