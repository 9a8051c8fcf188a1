namespace FrechForest.ML.Loading;

/// <summary>Limits on input that grows as it is read. They are listed for users in docs/limits.md.</summary>
internal static class LoaderLimits
{
    /// <summary>Rows times columns of a sheet, and rows times measures of a long table.</summary>
    public const int Cells = 1_000_000_000;

    private const long AlwaysAllowedBytes = 100_000_000;
    private const int LargestExpansion = 200;

    /// <summary>Tables shrink some tenfold, so a large one that shrank far more was made to exhaust memory.</summary>
    public static void CheckExpansion(string origin, long packedBytes, long expandedBytes)
    {
        if (expandedBytes > Math.Max(AlwaysAllowedBytes, LargestExpansion * packedBytes))
            throw new InvalidDataException(
                $"{origin} expands to more than {AlwaysAllowedBytes / 1_000_000} MB and {LargestExpansion} times its "
                    + "size, which is the limit. If that is meant, unpack it or save it as CSV."
            );
    }
}
