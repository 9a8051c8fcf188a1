namespace FrechForest.Spaces.Points;

internal static class UnitVectors
{
    /// <summary>Scales a vector to length one, however large or small it is. False when it has no direction.</summary>
    public static bool TryNormalize(Span<double> vector)
    {
        double largest = 0;
        foreach (double value in vector)
            largest = Math.Max(largest, Math.Abs(value));
        if (largest == 0 || !double.IsFinite(largest))
            return false;

        foreach (ref double value in vector)
            value /= largest;
        double length = Math.Sqrt(Dot(vector, vector));
        foreach (ref double value in vector)
            value /= length;
        return true;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>
    /// The angle between two unit vectors. Unlike the arc cosine of their product, it is accurate near 0 and π.
    /// </summary>
    public static double Angle(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double apart = 0,
            together = 0;
        for (int i = 0; i < a.Length; i++)
        {
            apart += (a[i] - b[i]) * (a[i] - b[i]);
            together += (a[i] + b[i]) * (a[i] + b[i]);
        }

        return 2 * Math.Atan2(Math.Sqrt(apart), Math.Sqrt(together));
    }
}
