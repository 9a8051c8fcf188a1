using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>What a binding needs to know of a column.</summary>
internal sealed record InputColumn(
    string Name,
    DataViewType ItemType,
    bool IsKey,
    SlotLayout Layout,
    bool HasKeyValues = false
)
{
    /// <summary>The names of a vector's slots; empty if it has none, or in an estimator's schema.</summary>
    public Func<VBuffer<ReadOnlyMemory<char>>> ReadSlotNames { get; init; } = () => default;

    public bool IsNumeric => ItemType is NumberDataViewType && !IsKey;

    public bool IsDate => ItemType is DateTimeDataViewType or DateTimeOffsetDataViewType;

    /// <summary>Whether it holds numbers, or dates or durations, which are read as days.</summary>
    public bool IsQuantity => IsNumeric || IsDate || ItemType is TimeSpanDataViewType;

    public bool IsText => ItemType is TextDataViewType;

    public bool IsBool => ItemType is BooleanDataViewType;

    public void Require(bool condition, string expected)
    {
        string item =
            IsKey ? "key"
            : IsText ? "text"
            : ItemType.RawType.Name;
        string actual =
            !Layout.IsVector ? item
            : Layout.IsVariable ? $"a variable-length vector of {item}"
            : $"a fixed-size vector of {item}";
        if (!condition)
            throw InputSchema.Mismatch($"Column '{Name}' must be {expected}, but it is {actual}.");
        if (Layout.Size > Limits.Slots)
            throw InputSchema.Mismatch($"Column '{Name}' has {Layout.Size} slots, and the limit is {Limits.Slots}.");
    }

    public void RequireNumbers(string role) => Require(IsNumeric && Layout.IsVector, $"a vector of numbers ({role})");

    public void RequireTimes(string role) => Require(IsQuantity && Layout.IsVector, $"a vector of numbers ({role})");
}
