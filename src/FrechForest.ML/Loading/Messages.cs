using System.Globalization;

namespace FrechForest.ML.Loading;

/// <summary>Words for error messages, which stay short however long the input is.</summary>
internal static class Messages
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, LongestQuote)].ToArray().Select(c => char.IsControl(c) ? ' ' : c);
        return $"'{string.Concat(shown)}{(text.Length > LongestQuote ? "..." : "")}'";
    }

    public static string List(IEnumerable<string> names)
    {
        var first = names.Take(LongestList + 1).ToList();
        return string.Join(", ", first.Take(LongestList).Select(name => Quote(name)))
            + (first.Count > LongestList ? ", ..." : "");
    }

    public static string Option(string name) => $"{nameof(CurveLoaderOptions)}.{name}";

    public static string SetKind(LoadedColumnKind kind) =>
        $"set the column to {kind} in {Option(nameof(CurveLoaderOptions.ColumnKinds))}";

    public static string OverLimit(int limit, string things) =>
        $"there are more than {limit.ToString("N0", CultureInfo.InvariantCulture)} {things}, which is the limit.";

    public static InvalidDataException AtLine(string path, long line, string problem) =>
        new($"{path}, line {line}: {problem}");
}
