using System.Globalization;

namespace FrechForest.ML.Loading;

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
    ];
    private static readonly string[] StandardInNumbers = [.. StandardInText, "?", ".", "-NaN", "\\N"];

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _inText,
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
        _inText = words
            .Concat(standard ? StandardInText : [])
            .ToHashSet(StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        _inNumbers = words
            .Concat(standard ? StandardInNumbers : [])
            .ToHashSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public bool IsMissingId(ReadOnlySpan<char> cell) => _inText.Contains(cell);

    public bool IsMissingText(ReadOnlySpan<char> cell) => _inText.Contains(cell) || IsNumericMarker(cell);

    public bool IsMissingNumber(ReadOnlySpan<char> cell) => _inNumbers.Contains(cell);

    public bool IsMarker(double value) => _numbers.Contains(value);

    /// <summary>A float column holds the float nearest to the marker.</summary>
    public bool IsMarker(float value) => _numbers.Count > 0 && _numbers.Any(marker => (float)marker == value);

    public bool IsNumericMarker(ReadOnlySpan<char> cell) =>
        _numbers.Count > 0
        && NumberText.TryParse(cell, cell.Contains(',') ? ',' : '.', out var value)
        && IsMarker(value);
}
