using FrechForest.ML.Data;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Saving;

/// <summary>The columns to save, and their layout as a long table: a row for each point of each curve.</summary>
/// <param name="data">The data.</param>
/// <param name="values">The columns to save.</param>
/// <param name="layouts">That of each column; null for a curve whose rows must show it.</param>
internal sealed class SavedTable(IDataView data, DataViewSchema.Column[] values, SeriesLayout?[] layouts)
{
    private IDataView? Input { get; init; }

    private Located? Id { get; init; }

    private Located? Times { get; init; }

    private Located? Start { get; init; }

    private bool AsDates { get; init; }

    /// <summary>Whether several values at each time are the coordinates of a trajectory, and no fault.</summary>
    private bool MayBeTrajectory { get; init; }

    private bool HasCurves => layouts.Any(IsCurve);

    public static SavedTable OfCurves(IDataView data, string idName, string valueName, string? timeName)
    {
        var (id, curves) = (Find(data, idName), Find(data, valueName));
        if (curves.Type is not VectorDataViewType)
            throw new ArgumentException(
                $"Column {Messages.Quote(valueName)} is of type {curves.Type}, but a vector of float or double is "
                    + "needed. SavePredictions also saves numbers and classes."
            );
        var times = timeName is null ? data.Schema.GetColumnOrNull(valueName + "Times") : Find(data, timeName);
        return new SavedTable(data, [curves], [null]) { Id = new(id), Times = times is null ? null : new(times.Value) };
    }

    public static SavedTable OfPredictions(IDataView data, PredictionSaverOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.ValueColumnNames);
        string[] names =
            options.ValueColumnNames.Count > 0
                ? [.. options.ValueColumnNames]
                : PredictionColumns.DefaultValues(data.Schema);
        var prefixAdvice = options.ValueColumnNames.Count > 0 ? "" : " With a ColumnPrefix, set ValueColumnNames.";
        var values = Array.ConvertAll(names, name => Find(data, name, prefixAdvice));
        var layouts = Array.ConvertAll(values, PredictionColumns.LayoutOf);
        var timeName = layouts.Any(IsCurve)
            ? options.TimeColumnName ?? PredictionColumns.DefaultTimes(data.Schema, names)
            : null;
        var times = Locate(timeName, inputFirst: false);
        var start = Locate(options.StartColumnName, inputFirst: true);
        if (times is null && (start is not null || options.TimesAsDates == true))
            throw new ArgumentException(
                "StartColumnName and TimesAsDates are for curves with times, and these predictions have none.",
                nameof(options)
            );
        if (start is null && options.TimesAsDates == true && PredictedTimes.Of(times?.Column) is { FromStart: true })
            throw new ArgumentException(
                "TimesAsDates is set, but the predicted times count from each row's start. "
                    + "Name the column of dates in StartColumnName.",
                nameof(options)
            );
        return new SavedTable(data, values, layouts)
        {
            Input = options.InputData,
            Id = Locate(options.IdColumnName, inputFirst: true),
            Times = times,
            Start = start,
            AsDates = options.TimesAsDates
                ?? ((start ?? times) is { } found && TimeColumn.UnitOf(found.Column) == TimeUnit.Date),
            MayBeTrajectory = timeName?.EndsWith(PredictionColumns.ScoreTimes, StringComparison.Ordinal) == true,
        };

        // Out-of-bag predictions repeat the name of the label's time column, but hold only the label's own stretch.
        Located? Locate(string? name, bool inputFirst)
        {
            if (name is null)
                return null;
            var isInput =
                options.InputData is { } input && (inputFirst ? input.Schema.Has(name) : !data.Schema.Has(name));
            var advice = options.InputData is null
                ? " Out-of-bag predictions take their ids from the training data: set PredictionSaverOptions.InputData."
                : "";
            return new Located(Find(isInput ? options.InputData! : data, name, advice), isInput);
        }
    }

    /// <summary>The header, and then the rows.</summary>
    public IEnumerable<SavedCell[]> Rows()
    {
        // The header needs each curve's number of coordinates, which only a row with times can show.
        using var subjects = Subjects().GetEnumerator();
        var leading = new List<Subject>();
        while (leading.LastOrDefault()?.Times.Length is null or 0 && subjects.MoveNext())
            leading.Add(subjects.Current);
        var settled = SettleLayouts(leading.LastOrDefault());

        yield return [.. Header(settled).Select(name => new SavedCell(name, IsText: true))];
        foreach (var row in leading.SelectMany(subject => Rows(subject, settled)))
            yield return row;
        while (subjects.MoveNext())
        {
            foreach (var row in Rows(subjects.Current, settled))
                yield return row;
        }
    }

    private static DataViewSchema.Column Find(IDataView data, string name, string advice = "")
    {
        var names = data.Schema.Where(column => !column.IsHidden).Select(column => column.Name);
        return data.Schema.GetColumnOrNull(name)
            ?? throw new ArgumentException(
                $"The data have no column {Messages.Quote(name)}.{NearNames.Hint(name, names)} "
                    + $"The columns are {Messages.List(names)}.{advice}"
            );
    }

    private static bool IsCurve(SeriesLayout? layout) => layout?.HasTime != false;

    private SeriesLayout[] SettleLayouts(Subject? first) =>
        [
            .. values.Select(
                (column, index) =>
                    layouts[index]
                    ?? PredictionColumns.GuessLayout(
                        column.Name,
                        MayBeTrajectory && first is { Times.Length: > 0 }
                            ? Math.Max(1, first.Values[index].Length / first.Times.Length)
                            : 1
                    )
            ),
        ];

    private IEnumerable<string> Header(SeriesLayout[] settled)
    {
        var id = Id?.Column.Name ?? "Row";
        yield return id;
        if (HasCurves)
            yield return (Start ?? Times)?.Column.Name
                ?? (id == "Time" || values.Any(column => column.Name == "Time") ? "Slot" : "Time");
        foreach (
            var name in values.SelectMany((column, index) => PredictionColumns.Headers(column, settled[index].Width))
        )
            yield return name;
    }

    private IEnumerable<SavedCell[]> Rows(Subject subject, SeriesLayout[] settled)
    {
        var points = subject.Times.Length;
        foreach (var (cells, layout) in subject.Values.Zip(settled))
        {
            if (layout.HasTime && cells.Length != points * layout.Width)
                throw subject.Fault($"has {cells.Length} values but {points} times.");
        }
        // An empty curve still gets a row, so that its id is not lost.
        for (var point = 0; point < Math.Max(1, points); point++)
        {
            List<SavedCell> row = [new(subject.Id, IsText: true)];
            if (HasCurves)
                row.Add(new(points == 0 ? "" : subject.Times[point]));
            foreach (var (column, cells, layout) in values.Zip(subject.Values, settled))
            {
                var isText = column.Type is TextDataViewType or KeyDataViewType;
                for (var value = 0; value < layout.Width; value++)
                    row.Add(new(cells.Length == 0 ? "" : cells[layout.SlotOf(point, value, points)], isText));
            }
            yield return [.. row];
        }
    }

    private IEnumerable<Subject> Subjects()
    {
        var located = new[] { Id, Times, Start }
            .OfType<Located>()
            .ToLookup(found => found.IsInput, found => found.Column);
        using var cursor = data.GetRowCursor([.. located[false], .. values]);
        using var input = Input?.GetRowCursor(located[true]);
        DataViewRow RowOf(Located found) => found.IsInput ? input! : cursor;

        var readId = Id is null
            ? () => CellText.Format(cursor.Position + 1)
            : CellFormatter.Scalar(RowOf(Id), Id.Column);
        var readValues = Array.ConvertAll(values, column => ValueReader(cursor, column));
        var readTimes = Times is null ? null : TimeReader(Times, RowOf);
        var firstCurve = Array.FindIndex(layouts, IsCurve);
        while (cursor.MoveNext())
        {
            if (input?.MoveNext() == false)
                throw UnequalRows("fewer");
            var subject = new Subject(cursor.Position + 1, readId(), [], Array.ConvertAll(readValues, read => read()));
            var slots = Enumerable.Range(
                0,
                firstCurve < 0 ? 1 : subject.Values[firstCurve].Length / (layouts[firstCurve]?.Width ?? 1)
            );
            yield return subject with
            {
                Times = readTimes?.Invoke(subject) ?? [.. slots.Select(slot => CellText.Format(slot))],
            };
        }
        if (input?.MoveNext() == true)
            throw UnequalRows("more");
    }

    private static Func<string[]> ValueReader(DataViewRow cursor, DataViewSchema.Column column)
    {
        if (column.Type is VectorDataViewType)
            return CellFormatter.Numbers(cursor, column);
        var read = CellFormatter.Scalar(cursor, column);
        return () => [read()];
    }

    private Func<Subject, string[]> TimeReader(Located times, Func<Located, DataViewRow> rowOf)
    {
        if (Start is null && !AsDates)
        {
            var asWritten = CellFormatter.Numbers(rowOf(times), times.Column);
            return _ => asWritten();
        }
        var read = CellFormatter.Doubles(rowOf(times), times.Column);
        var readStart = Start is null ? null : CellFormatter.Doubles(rowOf(Start), Start.Column);
        var areFloats = new[] { times, Start }.All(found =>
            found is null || ColumnPlan.ItemOf(found.Column.Type).RawType == typeof(float)
        );
        var includeStart =
            PredictedTimes.Of(times.Column) is { FromStart: false } own && own.Column == Start?.Column.Name;
        return subject =>
        {
            var (offsets, ownTimes) = (read(), readStart?.Invoke());
            // A row with no times has no start, so its own times are not known.
            var start = ownTimes?.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min() ?? 0;
            if (Math.Abs(start) > 0 && includeStart)
                throw subject.Fault(
                    "would get its start twice, since the label was trained without FromStart(). Leave "
                        + "StartColumnName unset, and for dates set TimesAsDates."
                );
            if (Math.Abs(start) > 0 && offsets.SequenceEqual(ownTimes!))
                throw subject.Fault(
                    "has the predicted times themselves in its start column. For out-of-bag predictions set "
                        + "InputData. If times do not count from each row's start, leave StartColumnName unset."
                );
            return Array.ConvertAll(offsets, offset => Format(start + offset, subject));
        };

        string Format(double time, Subject subject) =>
            AsDates
                ? CellFormatter.Date(time)
                    ?? throw subject.Fault(
                        $"has the time {CellText.Format(time)}, which is no date in days since 1970."
                    )
            : areFloats ? CellFormatter.Number((float)time)
            : CellFormatter.Number(time);
    }

    private static InvalidDataException UnequalRows(string comparison) =>
        new(
            $"InputData has {comparison} rows than the predictions. It must be the very data that they were made from."
        );

    /// <summary>A column of the predictions, or of the data that they were made from.</summary>
    private sealed record Located(DataViewSchema.Column Column, bool IsInput = false);

    /// <summary>One row of the data as text, with the cells of each value column.</summary>
    private sealed record Subject(long Row, string Id, string[] Times, string[][] Values)
    {
        public InvalidDataException Fault(string problem) => new($"Row {Row}, id {Messages.Quote(Id)}, {problem}");
    }
}
