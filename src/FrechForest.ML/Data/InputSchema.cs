using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// One face for ML.NET's two kinds of schema, so that an estimator and a transformer check columns alike.
/// </summary>
internal sealed class InputSchema
{
    private readonly Dictionary<string, InputColumn> _columns = [];

    public InputSchema(DataViewSchema schema)
    {
        ArgumentNullException.ThrowIfNull(schema);
        foreach (DataViewSchema.Column column in schema)
        {
            DataViewType item = (column.Type as VectorDataViewType)?.ItemType ?? column.Type;
            _columns[column.Name] = new InputColumn(
                column.Name,
                item,
                item is KeyDataViewType,
                SlotLayout.Of(column.Type),
                KeyValues.AreKnown(column)
            )
            {
                ReadSlotNames = () => SlotNamesOf(column),
            };
        }
    }

    public InputSchema(SchemaShape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        foreach (SchemaShape.Column column in shape)
            _columns[column.Name] = new InputColumn(
                column.Name,
                column.ItemType,
                column.IsKey,
                new SlotLayout(column.Kind, [])
            );
    }

    /// <summary>The exception that ML.NET's own stages throw for a schema that does not fit.</summary>
    public static ArgumentOutOfRangeException Mismatch(string message, string parameter = "inputSchema") =>
        new(parameter, message);

    public InputColumn Find(string name)
    {
        if (_columns.TryGetValue(name, out InputColumn? column))
            return column;
        string listed = string.Join(", ", _columns.Keys.Take(30)) + (_columns.Count > 30 ? ", ..." : "");
        throw Mismatch($"Column '{name}' was not found.{NearNames.Hint(name, _columns.Keys)} The data has: {listed}.");
    }

    private static VBuffer<ReadOnlyMemory<char>> SlotNamesOf(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        if (column.HasSlotNames())
            column.GetSlotNames(ref names);
        return names;
    }
}
