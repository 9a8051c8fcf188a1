namespace FrechForest.ML.Data;

internal static class OptionChecks
{
    public static ArgumentOutOfRangeException OutOfRange(string option, object? value, string rule) =>
        new(option, value, $"{option} {rule}.");

    public static void InRange(long? value, long minimum, long maximum, string option)
    {
        if (value < minimum || value > maximum)
            throw OutOfRange(
                option,
                value,
                maximum >= int.MaxValue ? $"must be at least {minimum}" : $"must be from {minimum} to {maximum}"
            );
    }

    public static void Defined<TEnum>(TEnum value, string option)
        where TEnum : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw OutOfRange(option, value, $"must be one of {string.Join(", ", Enum.GetNames<TEnum>())}");
    }
}
