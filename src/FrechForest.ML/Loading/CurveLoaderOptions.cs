using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>Settles what a table does not say about itself. Most tables need none of these.</summary>
public sealed class CurveLoaderOptions
{
    /// <summary>
    /// The schema of the training data. Columns that it names take its spelling, order, kind and number type, so that a
    /// small scoring table is read like the training table. Columns that the table lacks, such as the label, stay
    /// absent.
    /// </summary>
    public DataViewSchema? Schema { get; set; }

    /// <summary>
    /// The kinds of single columns, by name in any letter case. These come before <see cref="Schema"/>.
    /// </summary>
    public IDictionary<string, LoadedColumnKind> ColumnKinds { get; set; } = new Dictionary<string, LoadedColumnKind>();

    /// <summary>
    /// Further markers of a missing value. A number such as <c>-200</c>, written here with a decimal point, matches
    /// every spelling of that number in value columns, but no id or time.
    /// </summary>
    public IList<string> MissingValues { get; set; } = [];

    /// <summary>Whether <c>NA</c>, <c>NaN</c>, <c>NULL</c> and the like are missing. An empty cell always is.</summary>
    public bool UseStandardMissingValues { get; set; } = true;

    /// <summary>What happens when an id has several rows at one time.</summary>
    public RepeatedTimes RepeatedTimes { get; set; }

    /// <summary>Whether rows of a long table that lack an id or a time are left out instead of refused.</summary>
    public bool SkipRowsWithoutIdOrTime { get; set; }

    /// <summary>
    /// Columns that together say whom a row belongs to. They are joined, as in <c>7|placebo</c>, into the id column
    /// that the call names.
    /// </summary>
    public IList<string> IdColumnNames { get; set; } = [];

    /// <summary>
    /// Columns of a long table that together give the time, largest unit first: a date and a clock time, say, or year,
    /// month, day and hour. They are joined into the time column that the call names.
    /// </summary>
    public IList<string> TimeColumnNames { get; set; } = [];

    /// <summary>
    /// The column of a long table that names what each row measures, such as glucose or sodium. Each measure becomes a
    /// curve of that name.
    /// </summary>
    public string? MeasureColumnName { get; set; }

    /// <summary>
    /// The column that holds the values for <see cref="MeasureColumnName"/>. By default the only column left, or the
    /// one named <c>value</c>.
    /// </summary>
    public string? ValueColumnName { get; set; }

    /// <summary>Whether the file names its columns. If not, they are named by position: "1", "2" and so on.</summary>
    public bool HasHeader { get; set; } = true;

    /// <summary>The number of rows between the header and the data, such as 1 for a row of units.</summary>
    public int SkipRowsAfterHeader { get; set; }

    /// <summary>The sheet of a workbook. By default the one visible sheet that has the columns.</summary>
    public string? SheetName { get; set; }

    /// <summary>A point or a comma. By default the numbers of the table decide.</summary>
    public char? DecimalSeparator { get; set; }

    /// <summary>
    /// Whether 01/02/2024 is in February (true) or January (false). By default the other dates decide.
    /// </summary>
    public bool? DayFirst { get; set; }

    /// <summary>
    /// The .NET format of every time, such as <c>yy-MM-dd HHmm</c>, for spellings that are not recognised.
    /// A format with no year, month or day gives hours, and <c>mm:ss</c> also takes a stopwatch's <c>1:00:00</c>.
    /// </summary>
    public string? TimeFormat { get; set; }

    /// <summary>
    /// The character between the cells of a file. By default a comma, semicolon, tab, bar or run of blanks, as in the
    /// header.
    /// </summary>
    public char? Separator { get; set; }

    /// <summary>The code page of a file that has no byte-order mark, such as 1251 for Cyrillic.</summary>
    public int? CodePage { get; set; }

    internal CurveLoaderOptions Checked()
    {
        Require(
            ColumnKinds is not null && ColumnKinds.Values.All(Enum.IsDefined),
            "ColumnKinds is null or holds an unknown kind."
        );
        Require(
            MissingValues is not null && MissingValues.All(marker => marker is not null),
            "MissingValues is null or holds null."
        );
        Require(AreNames(IdColumnNames), "IdColumnNames is null, or holds a blank or repeated name.");
        Require(AreNames(TimeColumnNames), "TimeColumnNames is null, or holds a blank or repeated name.");
        Require(ValueColumnName is null || MeasureColumnName is not null, "ValueColumnName needs MeasureColumnName.");
        Require(SkipRowsAfterHeader >= 0, "SkipRowsAfterHeader cannot be negative.");
        Require(HasHeader || SkipRowsAfterHeader == 0, "SkipRowsAfterHeader needs a header.");
        Require(Enum.IsDefined(RepeatedTimes), "RepeatedTimes has an unknown value.");
        Require(DecimalSeparator is null or '.' or ',', "DecimalSeparator must be a point or a comma.");
        Require(Separator is not ('"' or '\r' or '\n' or '\0'), "Separator cannot be a quote, a line end or NUL.");
        Require(TimeFormat is null or { Length: > 1 }, "TimeFormat must be a custom format, such as yyyy-MM-dd.");
        return this;

        static bool AreNames(IList<string>? names) =>
            names is not null && !names.Any(string.IsNullOrWhiteSpace) && names.Distinct().Count() == names.Count;

        static void Require(bool holds, string message)
        {
            if (!holds)
                throw new ArgumentException(message);
        }
    }
}
