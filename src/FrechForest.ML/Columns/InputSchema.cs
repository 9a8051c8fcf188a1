using FrechForest.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace FrechForest.ML;

/// <summary>Whether a column is a scalar, a fixed vector or a variable one.</summary>
/// <param name="Kind">Which of the three.</param>
/// <param name="Dimensions">Those of a fixed vector. An estimator's schema does not have them yet.</param>
internal sealed record SlotLayout(VectorKind Kind, int[] Dimensions)
{
    public static SlotLayout Scalar { get; } = new(VectorKind.Scalar, []);

    public static SlotLayout Variable { get; } = new(VectorKind.VariableVector, []);

    public bool IsVector => Kind != VectorKind.Scalar;

    public bool IsVariable => Kind == VectorKind.VariableVector;

    /// <summary>The number of slots, or 0 where it is not known.</summary>
    public int Size => !IsVector ? 1 : Dimensions.Length == 0 ? 0 : Dimensions.Aggregate((size, dimension) => size * dimension);

    public static SlotLayout Of(DataViewType type) =>
        type is not VectorDataViewType vector ? Scalar : vector.IsKnownSize ? new(VectorKind.Vector, [.. vector.Dimensions]) : Variable;

    public static SlotLayout Load(ModelReader reader)
    {
        bool isVector = reader.ReadBool();
        int[] dimensions = reader.ReadIntegers(1, Limits.Slots, "a vector's dimension");
        ModelReader.Require(dimensions.Aggregate(1.0, (size, dimension) => size * dimension) <= Limits.Slots, "a vector is too long");
        return !isVector ? Scalar : dimensions.Length == 0 ? Variable : new(VectorKind.Vector, dimensions);
    }

    public DataViewType TypeOf(PrimitiveDataViewType item) =>
        !IsVector ? item : IsVariable ? new VectorDataViewType(item) : new VectorDataViewType(item, Dimensions);

    public void Save(ModelWriter writer)
    {
        writer.WriteBool(IsVector);
        writer.WriteIntegers(Dimensions);
    }
}

/// <summary>What a binding needs to know of a column.</summary>
internal sealed record InputColumn(string Name, DataViewType ItemType, bool IsKey, SlotLayout Layout)
{
    public bool IsNumeric => ItemType is NumberDataViewType && !IsKey;

    public bool IsText => ItemType is TextDataViewType;

    public bool IsBool => ItemType is BooleanDataViewType;

    public void Require(bool condition, string expected)
    {
        string item = IsKey ? "key" : IsText ? "text" : ItemType.RawType.Name;
        string actual = !Layout.IsVector ? item : Layout.IsVariable ? $"a variable-length vector of {item}" : $"a fixed-size vector of {item}";
        if (!condition)
            throw InputSchema.Mismatch($"Column '{Name}' must be {expected}, but it is {actual}.");
        if (Layout.Size > Limits.Slots)
            throw InputSchema.Mismatch($"Column '{Name}' has {Layout.Size} slots, and the limit is {Limits.Slots}.");
    }

    public void RequireNumbers(string role) => Require(IsNumeric && Layout.IsVector, $"a vector of numbers ({role})");
}

/// <summary>One face for ML.NET's two kinds of schema, so that an estimator and a transformer check columns alike.</summary>
internal sealed class InputSchema
{
    private readonly Dictionary<string, InputColumn> _columns = [];

    public InputSchema(DataViewSchema schema)
    {
        ArgumentNullException.ThrowIfNull(schema);
        foreach (DataViewSchema.Column column in schema)
        {
            DataViewType item = (column.Type as VectorDataViewType)?.ItemType ?? column.Type;
            _columns[column.Name] = new InputColumn(column.Name, item, item is KeyDataViewType, SlotLayout.Of(column.Type));
        }
    }

    public InputSchema(SchemaShape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        foreach (SchemaShape.Column column in shape)
            _columns[column.Name] = new InputColumn(column.Name, column.ItemType, column.IsKey, new SlotLayout(column.Kind, []));
    }

    /// <summary>The exception that ML.NET's own stages throw for a schema that does not fit.</summary>
    public static ArgumentOutOfRangeException Mismatch(string message, string parameter = "inputSchema") => new(parameter, message);

    public InputColumn Find(string name) => _columns.GetValueOrDefault(name) ?? throw Mismatch(
        $"Column '{name}' was not found. The data has: {string.Join(", ", _columns.Keys.Take(30))}{(_columns.Count > 30 ? ", ..." : "")}.");
}
