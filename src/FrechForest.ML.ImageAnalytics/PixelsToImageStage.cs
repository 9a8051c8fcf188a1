using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Image;

namespace FrechForest.ML.ImageAnalytics;

/// <summary>Vectors to images. ML.NET's ConvertToImage has no grey, truncates levels, and draws NaN as black.</summary>
internal sealed class PixelsToImageStage(string outputName, string inputName) : ColumnStage(outputName, inputName)
{
    protected override string Expected => "a vector of floats with the dimensions height × width or 3 × height × width";

    public override Delegate CreateGetter(DataViewRow row, DataViewSchema.Column input, RowNumbering numbering)
    {
        PixelGrid grid = PixelGrid.Of(input.Type)!;
        ValueGetter<VBuffer<float>> read = row.GetGetter<VBuffer<float>>(input);
        VBuffer<float> vector = default;
        var slots = new float[grid.SlotCount];
        return (ValueGetter<MLImage?>)(
            (ref MLImage? target) =>
            {
                read(ref vector);
                if (vector.Length != 0 && vector.Length != slots.Length)
                    throw DataErrors.BadCell(
                        InputName,
                        row.Position,
                        $"it has {vector.Length} values, and its type says {slots.Length}",
                        numbering
                    );
                vector.CopyTo(slots);
                target = vector.Length == 0 || Array.Exists(slots, float.IsNaN) ? null : grid.Draw(slots);
            }
        );
    }

    protected override DataViewType? OutputType(DataViewType input) =>
        PixelGrid.Of(input) is { } grid ? new ImageDataViewType(grid.Height, grid.Width) : null;

    protected override SchemaShape.Column? OutputShape(SchemaShape.Column input) =>
        input.Kind == SchemaShape.Column.VectorKind.Vector && input.ItemType == NumberDataViewType.Single
            ? MLNetInternals.ShapeColumn(OutputName, SchemaShape.Column.VectorKind.Scalar, new ImageDataViewType())
            : null;
}
