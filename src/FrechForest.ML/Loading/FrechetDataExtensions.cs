using FrechForest.ML;
using FrechForest.ML.Loading;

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
    /// <param name="path">A delimited text file with a header.</param>
    /// <param name="idColumnName">The column that says whom a row belongs to. It is kept as text.</param>
    /// <param name="timeColumnName">
    /// A column of numbers, dates (read as days since 1970-01-01) or clock times (read as hours).
    /// </param>
    /// <param name="options">Settles what the file does not say.</param>
    /// <exception cref="InvalidDataException">The file is faulty, ambiguous or beyond a limit.</exception>
    public static IDataView LoadCurvesFromTextFile(
        this DataOperationsCatalog catalog,
        string path,
        string idColumnName,
        string timeColumnName,
        CurveLoaderOptions? options = null
    )
    {
        options = Check(catalog, options);
        CheckNames(idColumnName, timeColumnName);
        return LongTable.Group(
            DelimitedFile.Read(path, [idColumnName, timeColumnName], options),
            idColumnName,
            timeColumnName,
            options
        );
    }

    /// <summary>
    /// Groups a long table as <see cref="LoadCurvesFromTextFile"/> does. The id column keeps its type.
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
        return LongTable.Group(DataViewReader.Read(data, options), idColumnName, timeColumnName, options);
    }

    /// <summary>
    /// Loads a wide table, one column a time point or coordinate. Each range becomes a vector of fixed size, in which
    /// an empty cell is NaN, and every other column a number or a text.
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">A delimited text file with a header.</param>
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
    )
    {
        options = Check(catalog, options);
        ArgumentNullException.ThrowIfNull(ranges);
        if (ranges.Count == 0 || ranges.Any(range => range is null))
            throw new ArgumentException("Name at least one range of columns, and no null.", nameof(ranges));
        var required = ranges
            .SelectMany(range => new[] { range.FirstColumnName, range.LastColumnName })
            .Append(idColumnName)
            .OfType<string>();
        return WideTable.Gather(DelimitedFile.Read(path, [.. required], options), ranges, idColumnName, options);
    }

    /// <summary>
    /// Loads a UCR/UEA <c>.ts</c> file as the vectors <c>Channel0</c>, <c>Channel1</c>, ... and <c>Label</c>, which is
    /// text for classes and a number for targets. Timestamps give <c>Channel0Times</c>, <c>Channel1Times</c>, ...
    /// </summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">The file.</param>
    /// <param name="options">The schema, missing values, date spelling and code page apply.</param>
    /// <exception cref="InvalidDataException">
    /// The file is faulty, contradicts its header or is beyond a limit.
    /// </exception>
    public static IDataView LoadCurvesFromTsFile(
        this DataOperationsCatalog catalog,
        string path,
        CurveLoaderOptions? options = null
    ) => TsFile.Read(path, Check(catalog, options));

    /// <summary>
    /// Saves curves, such as predictions, as a long table of id, time and value. Text that a spreadsheet would run as a
    /// formula gets a leading apostrophe. Faulty data leave an existing file as it was.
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
        if (separator is not (',' or ';' or '\t'))
            throw new ArgumentException("The separator must be a comma, a semicolon or a tab.", nameof(separator));
        LongTableWriter.Save(data, path, idColumnName, valueColumnName, timeColumnName, separator);
    }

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
