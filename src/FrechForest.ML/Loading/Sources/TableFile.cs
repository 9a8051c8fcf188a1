using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Sources;

/// <summary>What the caller's arguments say about the table that is sought.</summary>
/// <param name="Names">Columns that its header must have.</param>
/// <param name="RepeatedId">The id column of a long table, whose values are expected to repeat.</param>
internal sealed record ExpectedColumns(string[] Names, string? RepeatedId = null);

/// <summary>
/// The one path from a file or stream to cells: it finds the sheet or the separator, and reads the table.
/// </summary>
internal static class TableFile
{
    // A comma comes late where no header confirms it, since it may be a decimal comma.
    private const string Separators = ",;\t| ",
        SeparatorsWithoutHeader = "\t;|, ";

    public static SourceTable Read(Input input, ExpectedColumns expected, CurveLoaderOptions options) =>
        FileFormats.MayBeWorkbook(input.Head())
            ? ReadWorkbook(input, expected, options)
            : TextDecoder.Read(input, options.CodePage, open => ReadText(input, open, expected, options));

    private static SourceTable ReadWorkbook(Input input, ExpectedColumns expected, CurveLoaderOptions options)
    {
        using var workbook = new Workbook(input);
        var search = new HeaderSearch(input.Origin, expected, options);
        var headers = workbook.Sheets(options).Select(sheet => search.Find([sheet])).OfType<Header>().Take(2).ToList();
        return headers switch
        {
            [] => throw search.NotFound(),
            [var header] => TableReader.Read(header, expected, options, input.Warn),
            _ => throw new InvalidDataException(
                $"{headers[0].Origin} has the columns, and so has {headers[1].Origin[(input.Origin.Length + 2)..]}. "
                    + $"Choose one with {Messages.Option(nameof(CurveLoaderOptions.SheetName))}."
            ),
        };
    }

    private static SourceTable ReadText(
        Input input,
        Func<TextReader> open,
        ExpectedColumns expected,
        CurveLoaderOptions options
    )
    {
        var separators = options.Separator?.ToString() ?? (options.HasHeader ? Separators : SeparatorsWithoutHeader);
        if (options.Separator != ' ')
            return ReadWith(joinsBlanks: true);
        try
        {
            return ReadWith(joinsBlanks: true);
        }
        catch (InvalidDataException asAligned)
        {
            // Between single spaces, two in a row leave an empty cell.
            try
            {
                return ReadWith(joinsBlanks: false);
            }
            catch (InvalidDataException)
            {
                throw asAligned;
            }
        }

        SourceTable ReadWith(bool joinsBlanks)
        {
            Func<RecordReader> Start(char mark) =>
                () => new DelimitedReader(input.Origin, open(), mark, joinsBlanks && mark == ' ');
            var search = new HeaderSearch(input.Origin, expected, options);
            // Blanks are the last resort, since a title may hold the names as words.
            var header = search.Find([.. separators.Where(mark => mark != ' ').Select(Start)])
                ?? search.Find([.. separators.Where(mark => mark == ' ').Select(Start)])
                ?? throw search.NotFound();
            return TableReader.Read(header, expected, options, input.Warn);
        }
    }
}
