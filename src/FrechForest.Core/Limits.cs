namespace FrechForest;

/// <summary>Sizes beyond which input is refused. They are listed for users in docs/limits.md.</summary>
internal static class Limits
{
    /// <summary>Slots in one vector: the points of a curve, the pixels of an image.</summary>
    public const int Slots = 1 << 22;

    /// <summary>Features of a model, and columns of a file.</summary>
    public const int Columns = 100_000;

    /// <summary>
    /// Slots of a sparse vector of scalar features, which counts as one towards <see cref="Columns"/>.
    /// </summary>
    public const int SparseSlots = 1 << 21;

    /// <summary>Characters in one line of a file, or in one text value.</summary>
    public const int LineLength = 1 << 26;

    public const int Trees = 100_000;

    public const int Rows = 100_000_000;

    /// <summary>Cuts on one feature of a purely random tree.</summary>
    public const int Cuts = 1_000_000;

    /// <summary>The largest magnitude of a value or a time. Scores are floats, and squares must stay finite.</summary>
    public const double Magnitude = float.MaxValue;
}
