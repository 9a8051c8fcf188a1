using FrechForest.ML;
using FrechForest.ML.Columns;
using FrechForest.ML.Interop;
using FrechForest.ML.Transformers;
using Microsoft.ML;
using Microsoft.ML.Runtime;

[assembly: LoadableClass(
    typeof(FrechetTransformer),
    typeof(TransformerLoader),
    null,
    typeof(SignatureLoadModel),
    "Fréchet trees and forests",
    MLNetInternals.LoaderSignature
)]

namespace FrechForest.ML.Transformers;

/// <summary>The way in for <c>MLContext.Model.Load</c>.</summary>
internal static class TransformerLoader
{
    /// <summary>ML.NET finds this method by its name and parameters.</summary>
    public static FrechetTransformer Create(IHostEnvironment environment, ModelLoadContext context)
    {
        try
        {
            FrechetTransformer transformer = TransformerCodec.Read(MLNetInternals.BeginLoad(context));
            transformer.Trained.Log = new ModelLog(environment);
            return transformer;
        }
        catch (InvalidDataException refusal)
        {
            // ML.NET calls this by reflection, and wraps the exception in one that says nothing.
            using IChannel channel = environment.Register("FrechForest").Start("Loading");
            channel.Error(MessageSensitivity.None, refusal.Message);
            throw;
        }
    }
}
