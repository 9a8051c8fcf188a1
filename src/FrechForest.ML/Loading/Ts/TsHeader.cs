using System.Globalization;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Sources;

namespace FrechForest.ML.Loading.Ts;

/// <summary>What the <c>@</c> lines of a <c>.ts</c> file declare. Null stands for a tag that is absent.</summary>
internal sealed class TsHeader
{
    private readonly HashSet<string> _classes = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _classesInAnyCase = new(StringComparer.OrdinalIgnoreCase);
    private bool? _hasClasses,
        _hasTargets;
    private bool _hasAttributes,
        _hasForecastTags;

    public bool HasTimestamps { get; private set; }

    public bool? IsUnivariate { get; private set; }

    public bool? HasEqualLengths { get; private set; }

    public int? Channels { get; private set; }

    public int? SeriesLength { get; private set; }

    public bool HasTargets => _hasTargets == true;

    // As in aeon, a file that says nothing about labels has classes, and targets come before classes.
    public bool HasClasses => !HasTargets && (_hasClasses ?? true);

    public static TsHeader Read(LineReader lines)
    {
        var header = new TsHeader();
        while (lines.Next() is { } line)
        {
            if (line[0] != '@')
                throw lines.Fault(
                    $"{Messages.Quote(line)} comes before @data, where a .ts file has only # comments and @ tags. "
                        + "Load a table with LoadCurvesFromTextFile or LoadCurvesFromWideTextFile."
                );
            var words = line.Split((char[]?)null, Limits.Columns + 3, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > Limits.Columns + 2)
                throw lines.Fault(Messages.OverLimit(Limits.Columns, "values after a tag"));
            if (words[0].Equals("@data", StringComparison.OrdinalIgnoreCase))
            {
                header.RefuseOtherFormats(lines);
                return words.Length == 1 ? header : throw lines.Fault("@data must stand alone on its line.");
            }
            header.Take(words, lines);
        }
        throw lines.Fault("the file is empty or ends before its @data tag.");
    }

    /// <summary>The class as the header spells it, or null if the header lists others.</summary>
    public string? FindClass(string label) =>
        _classes.Count == 0 || _classes.Contains(label) ? label : _classesInAnyCase.GetValueOrDefault(label);

    // ARFF and .tsf files look much the same, but declare attributes and never labels.
    private void RefuseOtherFormats(LineReader lines)
    {
        if (_hasAttributes && _hasClasses is null && _hasTargets is null)
            throw lines.Fault(
                $"this is {(_hasForecastTags || HasEqualLengths is not null ? FileFormats.Tsf : FileFormats.Arff)}"
            );
    }

    // Other tags, such as @problemName and @missing, change nothing in how the values are read.
    private void Take(string[] words, LineReader lines)
    {
        switch (words[0].ToUpperInvariant())
        {
            case "@ATTRIBUTE":
                _hasAttributes = true;
                break;
            case "@FREQUENCY" or "@HORIZON" or "@MISSING":
                _hasForecastTags = true;
                break;
            case "@TIMESTAMPS":
                HasTimestamps = Flag();
                break;
            case "@UNIVARIATE":
                IsUnivariate = Flag();
                break;
            case "@EQUALLENGTH":
                HasEqualLengths = Flag();
                break;
            case "@DIMENSION" or "@DIMENSIONS":
                Channels = Count(Limits.Columns, "channels");
                break;
            case "@SERIESLENGTH":
                SeriesLength = Count(Limits.Slots, "points in a series");
                break;
            case "@TARGETLABEL":
                _hasTargets = Flag();
                break;
            case "@CLASSLABEL":
                _hasClasses = Flag();
                _classes.Clear();
                _classesInAnyCase.Clear();
                foreach (var name in words.Skip(2).Select(word => CellText.Compose(word)))
                {
                    _classes.Add(name);
                    _classesInAnyCase.TryAdd(name, name);
                }
                break;
        }

        bool Flag() =>
            words.Length > 1 && bool.TryParse(words[1], out var flag)
                ? flag
                : throw lines.Fault($"{words[0]} must be followed by true or false.");

        // Writers put 0 or -1 where there is no single count.
        int? Count(int limit, string things)
        {
            if (
                words.Length != 2
                || !long.TryParse(words[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var count)
            )
                throw lines.Fault($"{words[0]} must be followed by a whole number.");
            return count > limit ? throw lines.Fault(Messages.OverLimit(limit, things))
                : count > 0 ? (int)count
                : null;
        }
    }
}
