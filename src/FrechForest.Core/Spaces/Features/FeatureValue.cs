namespace FrechForest.Spaces.Features;

/// <summary>One feature of one row: a number, which is not boxed, or an object. NaN and null are missing.</summary>
internal readonly struct FeatureValue
{
    private readonly double _number;
    private readonly object? _item;

    private FeatureValue(double number, object? item) => (_number, _item) = (number, item);

    public bool IsMissing => _item is null && double.IsNaN(_number);

    public static FeatureValue Of<T>(T? item)
        where T : notnull => item is double number ? new(number, null) : new(double.NaN, item);

    public T? As<T>()
        where T : notnull => typeof(T) == typeof(double) ? (T)(object)_number : (T?)_item;
}
