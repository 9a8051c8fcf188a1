using System.Globalization;

namespace FrechForest.ML.Loading.Cells;

/// <summary>Says which cells are missing.</summary>
internal sealed class MissingMarkers
{
    // Letter case matters in text, where Na is sodium and Nan a name.
    private static readonly string[] StandardInText =
    [
        "NA",
        "N/A",
        "n/a",
        "NaN",
        "nan",
        "#N/A",
        "<NA>",
        "NULL",
        "null",
        "NaT",
        "#NULL!",
    ];
    private static readonly string[] StandardInNumbers = [.. StandardInText, "?", ".", "..", "-NaN", "\\N"];

    private readonly string[] _inText,
        _inNumbers;
    private readonly HashSet<double> _numbers = [];

    public MissingMarkers(CurveLoaderOptions options)
    {
        List<string> words = [""];
        foreach (var marker in options.MissingValues)
        {
            if (
                double.TryParse(marker, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number)
            )
                _numbers.Add(number);
            else
                words.Add(marker.Trim());
        }
        var standard = options.UseStandardMissingValues;
        _inText = [.. words, .. standard ? StandardInText : []];
        _inNumbers = [.. words, .. standard ? StandardInNumbers : []];
    }

    public bool IsMissingId(ReadOnlySpan<char> cell) => IsAmong(_inText, cell, StringComparison.Ordinal);

    public bool IsMissingText(ReadOnlySpan<char> cell) =>
        IsAmong(_inText, cell, StringComparison.Ordinal) || IsNumericMarker(cell);

    public bool IsMissingNumber(ReadOnlySpan<char> cell) =>
        IsAmong(_inNumbers, cell, StringComparison.OrdinalIgnoreCase);

    public bool IsMarker(double value) => _numbers.Contains(value);

    /// <summary>A float column holds the float nearest to the marker.</summary>
    public bool IsMarker(float value) => _numbers.Count > 0 && _numbers.Any(marker => (float)marker == value);

    public bool IsNumericMarker(ReadOnlySpan<char> cell) =>
        _numbers.Count > 0
        && NumberText.TryParse(cell, cell.Contains(',') ? ',' : '.', out var value)
        && IsMarker(value);

    private static bool IsAmong(string[] markers, ReadOnlySpan<char> cell, StringComparison comparison)
    {
        foreach (var marker in markers)
        {
            if (marker.Length == cell.Length && cell.Equals(marker, comparison))
                return true;
        }
        return false;
    }
}
