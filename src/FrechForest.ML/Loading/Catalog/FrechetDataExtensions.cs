using FrechForest.ML;
using FrechForest.ML.Interop;
using FrechForest.ML.Loading.Saving;
using FrechForest.ML.Loading.Sources;
using FrechForest.ML.Loading.Tables;
using FrechForest.ML.Loading.Ts;
using Microsoft.ML.Runtime;

namespace Microsoft.ML;

/// <summary>
/// Reads and writes curves through <see cref="MLContext.Data"/>. Loaders read at once and keep the data in memory.
/// </summary>
public static class FrechetDataExtensions
{
    /// <summary>
    /// Loads a long table, one row a visit, as one row for each id. A column that varies within an id becomes a
    /// variable-length vector sorted by time, and any other column a number or a text.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">Delimited text, plain or gzip, or an Excel workbook.</param>
    /// <param name="idColumnName">The column that says whom a row belongs to. It is kept as text.</param>
    /// <param name="timeColumnName">
    /// A column of numbers, dates (read as days since 1970-01-01), clock times or durations (read as hours), or labels
    /// such as <c>Week 4</c>.
    /// </param>
    /// <param name="options">Settles what the file does not say.</param>
    /// <exception cref="InvalidDataException">The file is faulty, ambiguous or beyond a limit.</exception>
    public static IDataView LoadCurvesFromTextFile(
        this DataOperationsCatalog catalog,
        string path,
        string idColumnName,
        string timeColumnName,
        CurveLoaderOptions? options = null
    ) => LoadLong(catalog, warn => Input.Open(path, warn), idColumnName, timeColumnName, options);

    /// <summary>Loads a long table from a stream, as from a file.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="stream">The content of a file. It is read from its current position, and left open.</param>
    /// <param name="idColumnName">The column that says whom a row belongs to. It is kept as text.</param>
    /// <param name="timeColumnName">The column of times.</param>
    /// <param name="options">Settles what the content does not say.</param>
    /// <exception cref="InvalidDataException">The content is faulty, ambiguous or beyond a limit.</exception>
    public static IDataView LoadCurvesFromTextFile(
        this DataOperationsCatalog catalog,
        Stream stream,
        string idColumnName,
        string timeColumnName,
        CurveLoaderOptions? options = null
    ) => LoadLong(catalog, warn => Input.Open(stream, warn), idColumnName, timeColumnName, options);

    /// <summary>
    /// Groups a long table as <c>LoadCurvesFromTextFile</c> does. The id column keeps its type.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">One row a visit, in any order.</param>
    /// <param name="idColumnName">The column that says whom a row belongs to.</param>
    /// <param name="timeColumnName">A column of numbers, dates, time spans, or text that spells one of these.</param>
    /// <param name="options">Settles what the data do not say.</param>
    /// <exception cref="InvalidDataException">The data are faulty, ambiguous or beyond a limit.</exception>
    public static IDataView GroupCurves(
        this DataOperationsCatalog catalog,
        IDataView data,
        string idColumnName,
        string timeColumnName,
        CurveLoaderOptions? options = null
    )
    {
        options = Check(catalog, options);
        ArgumentNullException.ThrowIfNull(data);
        CheckNames(idColumnName, timeColumnName);
        return LongTable.Group(
            DataViewReader.Read(data, options, WarningsOf(catalog)),
            idColumnName,
            timeColumnName,
            options
        );
    }

    /// <summary>
    /// Loads a wide table, one column a time point or coordinate. Each range becomes a vector of fixed size, in which
    /// an empty cell is NaN, and every other column a number or a text.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">Delimited text, plain or gzip, or an Excel workbook.</param>
    /// <param name="ranges">The columns that make each vector.</param>
    /// <param name="idColumnName">A column to keep as text even if it looks like numbers.</param>
    /// <param name="options">Settles what the file does not say.</param>
    /// <exception cref="InvalidDataException">The file is faulty, ambiguous or beyond a limit.</exception>
    public static IDataView LoadCurvesFromWideTextFile(
        this DataOperationsCatalog catalog,
        string path,
        IReadOnlyList<ColumnRange> ranges,
        string? idColumnName = null,
        CurveLoaderOptions? options = null
    ) => LoadWide(catalog, warn => Input.Open(path, warn), ranges, idColumnName, options);

    /// <summary>Loads a wide table from a stream, as from a file.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="stream">The content of a file. It is read from its current position, and left open.</param>
    /// <param name="ranges">The columns that make each vector.</param>
    /// <param name="idColumnName">A column to keep as text even if it looks like numbers.</param>
    /// <param name="options">Settles what the content does not say.</param>
    /// <exception cref="InvalidDataException">The content is faulty, ambiguous or beyond a limit.</exception>
    public static IDataView LoadCurvesFromWideTextFile(
        this DataOperationsCatalog catalog,
        Stream stream,
        IReadOnlyList<ColumnRange> ranges,
        string? idColumnName = null,
        CurveLoaderOptions? options = null
    ) => LoadWide(catalog, warn => Input.Open(stream, warn), ranges, idColumnName, options);

    /// <summary>
    /// Loads a UCR/UEA <c>.ts</c> file as the vectors <c>Channel0</c>, <c>Channel1</c>, ... and <c>Label</c>, which is
    /// text for classes and a number for targets. Timestamps give <c>Channel0Times</c>, <c>Channel1Times</c>, ...
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">The file, plain or gzip.</param>
    /// <param name="options">The schema, missing values, date spelling and code page apply.</param>
    /// <exception cref="InvalidDataException">
    /// The file is faulty, contradicts its header or is beyond a limit.
    /// </exception>
    public static IDataView LoadCurvesFromTsFile(
        this DataOperationsCatalog catalog,
        string path,
        CurveLoaderOptions? options = null
    ) => LoadTs(catalog, warn => Input.Open(path, warn), options);

    /// <summary>Loads the content of a <c>.ts</c> file from a stream.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="stream">The content of a file. It is read from its current position, and left open.</param>
    /// <param name="options">The schema, missing values, date spelling and code page apply.</param>
    /// <exception cref="InvalidDataException">The content is faulty or beyond a limit.</exception>
    public static IDataView LoadCurvesFromTsFile(
        this DataOperationsCatalog catalog,
        Stream stream,
        CurveLoaderOptions? options = null
    ) => LoadTs(catalog, warn => Input.Open(stream, warn), options);

    /// <summary>
    /// Saves predictions with their ids, times and bounds: a row for each point of a curve, or one for a number or a
    /// class. Text that a spreadsheet would run as a formula gets a leading apostrophe. Faulty data leave an existing
    /// file as it was.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="predictions">Scored data, or a model's out-of-bag predictions.</param>
    /// <param name="path">The file to write, as delimited text in UTF-8.</param>
    /// <param name="options">Names the id, and says how times are written. By default rows are numbered.</param>
    /// <exception cref="InvalidDataException">The ids, times and values do not match in number.</exception>
    public static void SavePredictions(
        this DataOperationsCatalog catalog,
        IDataView predictions,
        string path,
        PredictionSaverOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(predictions);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        options ??= new PredictionSaverOptions();
        TableWriter.Save(SavedTable.OfPredictions(predictions, options).Rows(), path, options.Separator);
    }

    /// <summary>
    /// Saves one column of curves as a long table of id, time and value. For bounds, dates or row numbers use
    /// <see cref="SavePredictions"/>. Text that a spreadsheet would run as a formula gets a leading apostrophe. Faulty
    /// data leave an existing file as it was.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">One row for each id.</param>
    /// <param name="path">The file to write, in UTF-8.</param>
    /// <param name="idColumnName">A column of text, numbers, keys or dates.</param>
    /// <param name="valueColumnName">A vector of float or double.</param>
    /// <param name="timeColumnName">
    /// A vector of float or double as long as the values. By default the value column's name followed by <c>Times</c>
    /// if there is such a column, and otherwise the slot index.
    /// </param>
    /// <param name="separator">A comma, semicolon or tab. Numbers always have a decimal point.</param>
    /// <exception cref="InvalidDataException">A row has more or fewer times than values.</exception>
    public static void SaveCurvesToTextFile(
        this DataOperationsCatalog catalog,
        IDataView data,
        string path,
        string idColumnName,
        string valueColumnName = "Score",
        string? timeColumnName = null,
        char separator = ','
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentException.ThrowIfNullOrWhiteSpace(idColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(valueColumnName);
        TableWriter.Save(
            SavedTable.OfCurves(data, idColumnName, valueColumnName, timeColumnName).Rows(),
            path,
            separator
        );
    }

    private static IDataView LoadLong(
        DataOperationsCatalog catalog,
        Func<Action<string>, Input> open,
        string idColumnName,
        string timeColumnName,
        CurveLoaderOptions? options
    )
    {
        options = Check(catalog, options);
        CheckNames(idColumnName, timeColumnName);
        string[] names =
        [
            .. options.IdColumnNames.DefaultIfEmpty(idColumnName),
            .. options.TimeColumnNames.DefaultIfEmpty(timeColumnName),
        ];
        using var input = open(WarningsOf(catalog));
        var table = TableFile.Read(input, new ExpectedColumns(names, RepeatedId: names[0]), options);
        return LongTable.Group(table, idColumnName, timeColumnName, options);
    }

    private static IDataView LoadWide(
        DataOperationsCatalog catalog,
        Func<Action<string>, Input> open,
        IReadOnlyList<ColumnRange> ranges,
        string? idColumnName,
        CurveLoaderOptions? options
    )
    {
        options = Check(catalog, options);
        ArgumentNullException.ThrowIfNull(ranges);
        if (ranges.Count == 0 || ranges.Any(range => range is null))
            throw new ArgumentException("Name at least one range of columns, and no null.", nameof(ranges));
        if (options.MeasureColumnName is not null || options.TimeColumnNames.Count > 0)
            throw new ArgumentException("MeasureColumnName and TimeColumnNames are for long tables.", nameof(options));
        if (idColumnName is null && options.IdColumnNames.Count > 0)
            throw new ArgumentException("Name the column into which IdColumnNames are joined.", nameof(idColumnName));
        foreach (var range in ranges)
            range.Check();
        string[] names =
        [
            .. ranges.SelectMany(range => new[] { range.FirstColumnName, range.LastColumnName }),
            .. idColumnName is null ? [] : options.IdColumnNames.DefaultIfEmpty(idColumnName),
        ];
        using var input = open(WarningsOf(catalog));
        return WideTable.Gather(
            TableFile.Read(input, new ExpectedColumns(names), options),
            ranges,
            idColumnName,
            options
        );
    }

    private static IDataView LoadTs(
        DataOperationsCatalog catalog,
        Func<Action<string>, Input> open,
        CurveLoaderOptions? options
    )
    {
        options = Check(catalog, options);
        using var input = open(WarningsOf(catalog));
        return TsFile.Read(input, options);
    }

    // Starting a channel on the context itself draws nothing from its random numbers, as registering a host would.
    private static Action<string> WarningsOf(DataOperationsCatalog catalog) =>
        message =>
        {
            using var channel = MLNetInternals.EnvironmentOf(catalog).Start("FrechForest");
            channel.Warning(MessageSensitivity.UserData, "{0}", message);
        };

    private static CurveLoaderOptions Check(DataOperationsCatalog catalog, CurveLoaderOptions? options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return options?.Checked() ?? new CurveLoaderOptions();
    }

    private static void CheckNames(string idColumnName, string timeColumnName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(idColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(timeColumnName);
        if (idColumnName == timeColumnName)
            throw new ArgumentException("The id and the time must be different columns.", nameof(timeColumnName));
    }
}
