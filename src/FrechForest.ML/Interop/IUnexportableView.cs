using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;

namespace FrechForest.ML.Interop;

/// <summary>
/// A view that stops an export to ONNX. The exporter walks back from a model's output, and would take a plain
/// <see cref="IDataView"/> for the input data: its graph would ask for the very columns that it should compute.
/// </summary>
internal interface IUnexportableView : ITransformCanSaveOnnx
{
    IDataView Input { get; }

    IDataView IDataTransform.Source => Input;

    // Given false, the exporter only logs a warning, and goes on if the input has columns of the same names.
    bool ICanSaveOnnx.CanSaveOnnx(OnnxContext ctx) => throw Refusal();

    void ISaveAsOnnx.SaveAsOnnx(OnnxContext ctx) => throw Refusal();

    void ICanSaveModel.Save(ModelSaveContext ctx) =>
        throw new NotSupportedException("Save the Fréchet transformer, and not the data that it gave.");

    private static InvalidOperationException Refusal() =>
        new(
            "A stage of FrechForest.ML cannot be converted to ONNX. Save the model with MLContext.Model.Save, and "
                + "score it in .NET. To convert only later stages, give them their input through MLContext.Data.Cache."
        );
}
