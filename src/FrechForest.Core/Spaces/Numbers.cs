namespace FrechForest.Spaces;

internal static class Numbers
{
    /// <summary>Refuses numbers that are infinite or too large, and tells whether any is NaN.</summary>
    /// <param name="numbers">The numbers.</param>
    /// <param name="what">What one of them is called.</param>
    /// <param name="slots">The slot of each, if that is not its position.</param>
    public static bool Check(ReadOnlySpan<double> numbers, string what, int[]? slots = null)
    {
        bool anyMissing = false;
        for (int i = 0; i < numbers.Length; i++)
        {
            if (Math.Abs(numbers[i]) <= Limits.Magnitude)
                continue;
            if (!double.IsNaN(numbers[i]))
            {
                string which =
                    numbers.Length == 1 && slots is null ? $"the {what}" : $"the {what} in slot {slots?[i] ?? i}";
                throw new InvalidObjectException(
                    double.IsInfinity(numbers[i])
                        ? $"{which} is infinite (infinity is not a value; use NaN for a missing one)"
                        : $"{which} is beyond ±3.4e38, the range of a float"
                );
            }

            anyMissing = true;
        }

        return anyMissing;
    }
}
