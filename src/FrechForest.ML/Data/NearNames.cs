namespace FrechForest.ML.Data;

/// <summary>
/// ML.NET matches a column's name exactly, so an error points to one that differs only in case, spaces or punctuation.
/// </summary>
internal static class NearNames
{
    /// <summary>A sentence to append to an error, with its leading space; empty if no name is near.</summary>
    public static string Hint(string wanted, IEnumerable<string> names)
    {
        string letters = Letters(wanted);
        string[] near =
        [
            .. names
                .Distinct()
                .Where(name => letters.Length > 0 && Letters(name).Equals(letters, StringComparison.OrdinalIgnoreCase))
                .Take(3),
        ];
        return near.Length == 0
            ? ""
            : $" Did you mean '{string.Join("' or '", near)}'? Names must match exactly, in letter case too.";
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit));
}
