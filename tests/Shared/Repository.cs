namespace FrechForest.Testing;

/// <summary>Where the checkout and the real data sets are.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string DataFolder { get; } =
        Environment.GetEnvironmentVariable("FRECHFOREST_DATA") is { Length: > 0 } folder
            ? folder
            : Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    /// <summary>In CI a test that lacks its data or browser fails instead of being skipped.</summary>
    public static bool ForbidsSkips => Environment.GetEnvironmentVariable("FRECHFOREST_NO_SKIPS") == "1";

    public static string? ReasonToSkipRealData =>
        Directory.Exists(DataFolder) || ForbidsSkips
            ? null
            : "Needs the real data sets: set FRECHFOREST_DATA to their folder.";

    public static string DataFile(string name) => Path.Combine(DataFolder, name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FrechForest.ML.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
