namespace FrechForest.Ridge;

/// <summary>The caps that keep a ridge's time and memory linear in the rows. docs/ensemble.md lists them.</summary>
internal static class RidgeLimits
{
    /// <summary>
    /// Past this many rows there are fewer patterns, and no matrix has a row and a column for each row.
    /// </summary>
    public const int DualRows = 2048;

    /// <summary>
    /// The same for coordinates that are too many for <see cref="PrimalWidth"/>, and cannot be made fewer.
    /// </summary>
    public const int DualRowsOfWideTables = 4096;

    /// <summary>Past this many rows the kernel is taken to landmarks only.</summary>
    public const int ExactKernelRows = 800;

    /// <summary>The most coordinates that are solved for directly. More are solved for by iteration.</summary>
    public const int PrimalWidth = 3072;

    /// <summary>The most coordinates that the kernel measures distances in.</summary>
    public const int KernelWidth = 4096;

    /// <summary>The coordinates of the splines of all numbers together.</summary>
    public const int SplineWidth = 512;

    public const int LeastPlainWidth = 32;

    /// <summary>The most label coordinates of all rows together.</summary>
    public const int LabelCells = 1 << 27;

    // What a part may hold of coordinates that it can have fewer of: 128 MB.
    private const int Cells = 1 << 25;

    public static int PlainWidth(int rows) => rows <= DualRows ? 3072 : Math.Clamp(Cells / rows, 128, 800);

    public static int PatternWidth(int rows) => rows <= DualRows ? 20_480 : Math.Clamp(Cells / rows, 256, 2048);

    /// <summary>How many sparse columns may be written out in full. More are solved for by iteration.</summary>
    public static int DensifiedWidth(int rows) => Math.Min(1024, Cells / rows);

    public static int Landmarks(int rows) => Math.Clamp(Math.Min(rows / 6, Cells / rows), 512, 1024);

    /// <summary>How many principal components of the labels are predicted.</summary>
    public static int Components(int rows, bool areClasses) =>
        Math.Clamp((1 << 22) / rows, 16, areClasses ? 1024 : 128);
}
