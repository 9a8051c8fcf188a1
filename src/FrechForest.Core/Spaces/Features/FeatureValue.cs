namespace FrechForest.Spaces.Features;

/// <summary>One feature of one row: a number, which is not boxed, or an object. NaN and null are missing.</summary>
internal readonly struct FeatureValue
{
    private readonly double _number;
    private readonly object? _item;

    private FeatureValue(double number, object? item) => (_number, _item) = (number, item);

    public bool IsMissing => _item is null && double.IsNaN(_number);

    /// <summary>The number or the object; null if it is missing.</summary>
    public object? Boxed => IsMissing ? null : _item ?? _number;

    public static FeatureValue Of<T>(T? item)
        where T : notnull => item is double number ? new(number, null) : new(double.NaN, item);

    /// <summary>Whether both are the same number, the very same object, or missing.</summary>
    public bool IsSameAs(FeatureValue other) => ReferenceEquals(_item, other._item) && _number.Equals(other._number);

    public T? As<T>()
        where T : notnull => typeof(T) == typeof(double) ? (T)(object)_number : (T?)_item;
}
