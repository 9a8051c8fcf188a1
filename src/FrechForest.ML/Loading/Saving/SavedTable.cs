using FrechForest.ML.Data;
using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Tables;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Saving;

/// <summary>The columns to save, and their layout as a long table: a row for each point of each curve.</summary>
internal sealed class SavedTable(IDataView data, DataViewSchema.Column[] values)
{
    private const string Score = "Score",
        ScoreTimes = "ScoreTimes";

    private IDataView? Input { get; init; }

    private Located? Id { get; init; }

    private Located? Times { get; init; }

    private Located? Start { get; init; }

    private bool AsDates { get; init; }

    /// <summary>Whether several values at each time are the coordinates of a trajectory, and no fault.</summary>
    private bool MayBeTrajectory { get; init; }

    private bool HasCurves => values.Any(column => column.Type is VectorDataViewType);

    public static SavedTable OfCurves(IDataView data, string idName, string valueName, string? timeName)
    {
        var (id, curves) = (Find(data, idName), Find(data, valueName));
        if (curves.Type is not VectorDataViewType)
            throw new ArgumentException(
                $"Column {Messages.Quote(valueName)} is of type {curves.Type}, but a vector of float or double is "
                    + "needed. SavePredictions also saves numbers and classes."
            );
        var times = timeName is null ? data.Schema.GetColumnOrNull(valueName + "Times") : Find(data, timeName);
        return new SavedTable(data, [curves]) { Id = new(id), Times = times is null ? null : new(times.Value) };
    }

    public static SavedTable OfPredictions(IDataView data, PredictionSaverOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.ValueColumnNames);
        string[] names =
            options.ValueColumnNames.Count > 0 ? [.. options.ValueColumnNames] : DefaultValues(data.Schema);
        var values = Array.ConvertAll(names, name => Find(data, name));
        var hasCurves = values.Any(column => column.Type is VectorDataViewType);
        var timeName = hasCurves ? options.TimeColumnName ?? DefaultTimes(data.Schema, names) : null;
        var times = Locate(timeName, inputFirst: false);
        var start = Locate(options.StartColumnName, inputFirst: true);
        if (times is null && (start is not null || options.TimesAsDates == true))
            throw new ArgumentException(
                "StartColumnName and TimesAsDates are for curves with times, and these predictions have none.",
                nameof(options)
            );
        return new SavedTable(data, values)
        {
            Input = options.InputData,
            Id = Locate(options.IdColumnName, inputFirst: true),
            Times = times,
            Start = start,
            AsDates = options.TimesAsDates
                ?? ((start ?? times) is { } found && TimeColumn.UnitOf(found.Column) == TimeUnit.Date),
            MayBeTrajectory = timeName == ScoreTimes,
        };

        // Out-of-bag predictions repeat the name of the label's time column, but hold only the label's own stretch.
        Located? Locate(string? name, bool inputFirst)
        {
            if (name is null)
                return null;
            var isInput =
                options.InputData is { } input && (inputFirst ? Has(input.Schema, name) : !Has(data.Schema, name));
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
        var widths = Widths(leading.LastOrDefault());

        yield return [.. Header(widths).Select(name => new SavedCell(name, IsText: true))];
        foreach (var row in leading.SelectMany(subject => Rows(subject, widths)))
            yield return row;
        while (subjects.MoveNext())
        {
            foreach (var row in Rows(subjects.Current, widths))
                yield return row;
        }
    }

    private static string[] DefaultValues(DataViewSchema schema)
    {
        string[] wanted =
            Has(schema, "PredictedLabel") ? ["PredictedLabel", "Probability"]
            : Has(schema, "Survival") && Has(schema, ScoreTimes) ? [Score, "Survival"]
            : [Score, "LowerBound", "UpperBound"];
        return [wanted[0], .. wanted.Skip(1).Where(name => Has(schema, name))];
    }

    private static string? DefaultTimes(DataViewSchema schema, string[] values)
    {
        var own = values.Select(name => name + "Times").FirstOrDefault(name => Has(schema, name));
        if (own is not null || !Has(schema, ScoreTimes))
            return own;
        return values.Any(name => name is "LowerBound" or "UpperBound" or "Survival")
            ? ScoreTimes
            : throw new ArgumentException(
                $"The times of {Messages.List(values)} may not be {ScoreTimes}. Name them in TimeColumnName."
            );
    }

    private static bool Has(DataViewSchema schema, string name) => schema.GetColumnOrNull(name) is not null;

    private static DataViewSchema.Column Find(IDataView data, string name, string advice = "")
    {
        var names = data.Schema.Where(column => !column.IsHidden).Select(column => column.Name);
        return data.Schema.GetColumnOrNull(name)
            ?? throw new ArgumentException(
                $"The data have no column {Messages.Quote(name)}.{NearNames.Hint(name, names)} "
                    + $"The columns are {Messages.List(names)}.{advice}"
            );
    }

    private int[] Widths(Subject? first) =>
        [
            .. values.Select(
                (_, index) =>
                    MayBeTrajectory && first is { Times.Length: > 0 }
                        ? Math.Max(1, first.Values[index].Length / first.Times.Length)
                        : 1
            ),
        ];

    private IEnumerable<string> Header(int[] widths)
    {
        var id = Id?.Column.Name ?? "Row";
        yield return id;
        if (HasCurves)
            yield return (Start ?? Times)?.Column.Name
                ?? (id == "Time" || values.Any(column => column.Name == "Time") ? "Slot" : "Time");
        foreach (var (column, width) in values.Zip(widths))
        {
            for (var coordinate = 1; coordinate <= width; coordinate++)
                yield return width == 1 ? column.Name : $"{column.Name}{coordinate}";
        }
    }

    private IEnumerable<SavedCell[]> Rows(Subject subject, int[] widths)
    {
        var points = subject.Times.Length;
        for (var index = 0; index < values.Length; index++)
        {
            if (values[index].Type is VectorDataViewType && subject.Values[index].Length != points * widths[index])
                throw subject.Fault($"has {subject.Values[index].Length} values but {points} times.");
        }
        // An empty curve still gets a row, so that its id is not lost.
        for (var point = 0; point < Math.Max(1, points); point++)
        {
            List<SavedCell> row = [new(subject.Id, IsText: true)];
            if (HasCurves)
                row.Add(new(points == 0 ? "" : subject.Times[point]));
            for (var index = 0; index < values.Length; index++)
            {
                var (type, cells, width) = (values[index].Type, subject.Values[index], widths[index]);
                if (type is VectorDataViewType)
                    row.AddRange(
                        Enumerable
                            .Range(point * width, width)
                            .Select(slot => new SavedCell(points == 0 ? "" : cells[slot]))
                    );
                else
                    row.Add(new(cells[0], IsText: type is TextDataViewType or KeyDataViewType));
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
        var firstCurve = Array.FindIndex(values, column => column.Type is VectorDataViewType);
        while (cursor.MoveNext())
        {
            if (input?.MoveNext() == false)
                throw UnequalRows("fewer");
            var subject = new Subject(cursor.Position + 1, readId(), [], Array.ConvertAll(readValues, read => read()));
            var slots = Enumerable.Range(0, firstCurve < 0 ? 1 : subject.Values[firstCurve].Length);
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
        return subject =>
        {
            var (offsets, ownTimes) = (read(), readStart?.Invoke());
            // A row with no times has no start, so its own times are not known.
            var start = ownTimes?.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min() ?? 0;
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
