using Microsoft.ML;

namespace FrechForest.ML.Interop;

/// <summary>
/// A transformer that <c>PermutationFeatureImportance</c> finds in a chain. It looks for an internal twin of the public
/// interface, and would otherwise report on an earlier predictor.
/// </summary>
internal interface ISingleVectorPredictor<out TModel>
    : ISingleFeaturePredictionTransformer<TModel>,
        ISingleFeaturePredictionTransformer
    where TModel : class
{
    string ISingleFeaturePredictionTransformer.FeatureColumnName =>
        ((ISingleFeaturePredictionTransformer<TModel>)this).FeatureColumnName;
}
