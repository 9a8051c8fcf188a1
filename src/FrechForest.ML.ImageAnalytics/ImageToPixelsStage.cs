using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Image;

namespace FrechForest.ML.ImageAnalytics;

/// <summary>
/// Images to vectors. ML.NET's ResizeImages and ExtractPixels will not do: they dispose the caller's images, read a
/// null image as black, and need the label's column when scoring.
/// </summary>
internal sealed class ImageToPixelsStage(string outputName, string inputName, PixelGrid grid)
    : ColumnStage(outputName, inputName)
{
    public PixelGrid Grid => grid;

    protected override string Expected => "an image (an MLImage marked [ImageType], or the output of LoadImages)";

    protected override bool InputIsOptional => true;

    public override Delegate CreateGetter(DataViewRow row, DataViewSchema.Column input, RowNumbering numbering)
    {
        ValueGetter<MLImage?> read = row.GetGetter<MLImage?>(input);

        // A stage that makes images, such as LoadImages, disposes the last one when it is handed back.
        MLImage? image = null;
        return (ValueGetter<VBuffer<float>>)(
            (ref VBuffer<float> target) =>
            {
                read(ref image);
                var editor = VBufferEditor.Create(ref target, grid.SlotCount);
                if (image is null)
                    editor.Values.Fill(float.NaN);
                else
                    grid.Read(image, editor.Values);
                target = editor.Commit();
            }
        );
    }

    protected override DataViewType? OutputType(DataViewType input) => input is ImageDataViewType ? grid.Type : null;

    protected override SchemaShape.Column? OutputShape(SchemaShape.Column input) =>
        input.ItemType is ImageDataViewType
            ? MLNetInternals.ShapeColumn(OutputName, SchemaShape.Column.VectorKind.Vector, NumberDataViewType.Single)
            : null;
}
