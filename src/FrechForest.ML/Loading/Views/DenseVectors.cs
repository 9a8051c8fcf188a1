using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Views;

internal static class DenseVectors
{
    /// <summary>A reader of dense copies, which refuses a vector beyond the limit before it allocates one.</summary>
    public static Func<T[]> Reader<T>(DataViewRow cursor, DataViewSchema.Column column)
    {
        var getter = cursor.GetGetter<VBuffer<T>>(column);
        VBuffer<T> cell = default;
        return () =>
        {
            getter(ref cell);
            if (cell.Length > Limits.Slots)
                throw new InvalidDataException(
                    $"Column {Messages.Quote(column.Name)}: {Messages.OverLimit(Limits.Slots, "slots in a vector")}"
                );
            var values = new T[cell.Length];
            cell.CopyTo(values);
            return values;
        };
    }
}
