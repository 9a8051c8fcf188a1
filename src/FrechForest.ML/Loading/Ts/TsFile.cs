using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Sources;
using FrechForest.ML.Loading.Tables;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;

namespace FrechForest.ML.Loading.Ts;

/// <summary>
/// Reads the <c>.ts</c> format of the UCR, UEA and TSER archives: a case on each line, its channels and label parted by
/// colons.
/// </summary>
internal sealed class TsFile(TsHeader header, LineReader lines, MissingMarkers missing)
{
    private const string Label = "Label";

    private readonly List<TsChannel> _channels = [];
    private readonly List<string> _classes = [];
    private readonly List<double> _targets = [];
    private readonly List<long> _caseLines = [];

    private bool HasLabels => header.HasClasses || header.HasTargets;

    public static IDataView Read(Input input, CurveLoaderOptions options) =>
        TextDecoder.Read(input, options.CodePage, open =>
        {
            var lines = new LineReader(input.Origin, open());
            var file = new TsFile(TsHeader.Read(lines), lines, new MissingMarkers(options));
            while (lines.Next() is { } line)
                file.AddCase(line);
            return file.Finish(input, options);
        });

    private void AddCase(string line)
    {
        if (_caseLines.Count == Limits.Rows)
            throw lines.Fault(Messages.OverLimit(Limits.Rows, "cases"));
        var parts = Split(line);
        var count = parts.Count - (HasLabels ? 1 : 0);
        if (count == 0)
            throw lines.Fault(
                "the case has no label after a colon. The line may be cut short. "
                    + "A file without labels needs @classLabel false."
            );
        var expected =
            _caseLines.Count > 0 ? _channels.Count
            : header.IsUnivariate == true ? 1
            : header.Channels ?? count;
        var expectedBy = _caseLines.Count > 0 ? "the first case has" : "the header declares";
        if (count != expected)
            throw lines.Fault(
                $"the case has {count} channels{(HasLabels ? " before its label" : "")}, but {expectedBy} {expected}."
            );

        for (var index = 0; index < count; index++)
        {
            if (index == _channels.Count)
                _channels.Add(new TsChannel($"Channel{index}", header, lines, missing));
            _channels[index].Add(line.AsSpan(parts[index]));
        }
        if (header.HasTargets)
            _targets.Add(TsChannel.ReadNumber(line.AsSpan(parts[^1]), missing, lines, "the target"));
        else if (header.HasClasses)
            _classes.Add(ReadClass(CellText.Compose(line.AsSpan(parts[^1]).Trim())));
        _caseLines.Add(lines.Line);
    }

    private string ReadClass(string label)
    {
        if (label.Length == 0)
            throw lines.Fault("the label is empty. A missing label is written as ?.");
        return label == "?"
            ? ""
            : header.FindClass(label)
                ?? throw lines.Fault($"the label {Messages.Quote(label)} is not among those after @classLabel.");
    }

    // The colons of a timestamp stand inside its brackets.
    private List<Range> Split(string line)
    {
        var parts = new List<Range>();
        var (start, inBrackets) = (0, false);
        for (var index = 0; index < line.Length; index++)
        {
            if (header.HasTimestamps && line[index] is '(' or ')')
                inBrackets = line[index] == '(';
            if (line[index] != ':' || inBrackets)
                continue;
            parts.Add(start..index);
            start = index + 1;
            if (parts.Count + (HasLabels ? 0 : 1) > Limits.Columns)
                throw lines.Fault(Messages.OverLimit(Limits.Columns, "channels"));
        }
        parts.Add(start..);
        return parts;
    }

    private IDataView Finish(Input input, CurveLoaderOptions options)
    {
        if (_caseLines.Count == 0)
            throw new InvalidDataException($"{input.Origin} has no cases after @data.");
        var columns = _channels
            .SelectMany(channel =>
                channel.Finish(input, options, (index, problem) =>
                    Messages.AtLine(input.Origin, _caseLines[index], problem)
                )
            )
            .ToList();
        if (header.HasTargets)
            columns.Add(
                MemoryColumn.Numbers(
                    Label,
                    [.. _targets],
                    ColumnPlan.IsDoubleIn(options.Schema, Label) ?? Precision.ValuesNeedDouble(_targets.ToArray())
                )
            );
        else if (header.HasClasses)
            columns.Add(MemoryColumn.Texts(Label, _classes));
        return ColumnPlan.Assemble(columns, _caseLines.Count, options);
    }
}
