namespace FrechForest.ML.Loading.Cells;

/// <summary>
/// Finds a column by its exact name, or else in any letter case and spacing, so that <c>t</c> and <c>T</c> can coexist.
/// </summary>
internal sealed class ColumnNames(IReadOnlyList<string> names)
{
    // Any line may be tried as a header, and splitting a huge one into words would take many times its size.
    private const int LongestTidied = 4096;

    private readonly ILookup<string, int> _similar = Enumerable
        .Range(0, names.Count)
        .ToLookup(index => Tidy(names[index]), StringComparer.OrdinalIgnoreCase);

    /// <summary>The name with single spaces, as a header wrapped in a spreadsheet cell is meant.</summary>
    public static string Tidy(string name) =>
        name.Length > LongestTidied
            ? name
            : string.Join(
                ' ',
                CellText.Compose(CellText.Trim(name)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );

    public bool Resembles(string name) => _similar.Contains(Tidy(name));

    public int? Find(string name)
    {
        var similar = _similar[Tidy(name)].ToList();
        if (similar.Count > 1)
            similar.RemoveAll(index => names[index] != name);
        return similar.Count == 1 ? similar[0] : null;
    }
}
