using System.Text;
using ExcelDataReader;

namespace FrechForest.ML.Loading.Sources;

/// <summary>An Excel workbook, whose sheets are read as records.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly Input _input;
    private readonly IExcelDataReader _reader;

    public Workbook(Input input)
    {
        _input = input;
        if (FileFormats.IsZip(input.Head()))
            WorkbookArchive.Inspect(input, this);
        // ExcelDataReader asks for Windows-1252 as it starts. This adds encodings to the process and changes none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        input.Content.Position = 0;
        _reader = Guard(() => ExcelReaderFactory.CreateReader(input.Content, new() { LeaveOpen = true }));
    }

    /// <summary>A way to start each visible sheet afresh, or only the one that the options name.</summary>
    public List<Func<RecordReader>> Sheets(CurveLoaderOptions options)
    {
        var sheets = Guard(ListSheets);
        if (sheets.Count == 0)
            throw new InvalidDataException(
                $"{_input.Origin} has no sheet that can be read. If it is a Strict Open XML workbook, save it as an "
                    + "ordinary one."
            );
        var chosen = sheets
            .Where(sheet =>
                options.SheetName?.Trim().Equals(sheet.Name.Trim(), StringComparison.OrdinalIgnoreCase)
                ?? sheet.IsVisible
            )
            .Select(sheet => new Func<RecordReader>(() => Open(sheet, options)))
            .ToList();
        var wanted = options.SheetName is { } name ? $"sheet {Messages.Quote(name)}" : "visible sheet";
        return chosen.Count > 0
            ? chosen
            : throw new InvalidDataException(
                $"{_input.Origin} has no {wanted}. "
                    + $"Its sheets are {Messages.List(sheets.Select(sheet => sheet.Name))}."
            );
    }

    /// <summary>Runs a call into the libraries, which throw all kinds of exceptions at a damaged file.</summary>
    public T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidDataException(
                $"{_input.Origin} cannot be read as an Excel workbook. It may be damaged, or have a password. "
                    + $"Save it again, or as CSV. The cause was {Messages.Quote(error.Message)}.",
                error
            );
        }
    }

    public void CheckExpansion(long bytes) => LoaderLimits.CheckExpansion(_input.Origin, _input.Content.Length, bytes);

    public void Dispose() => _reader.Dispose();

    private List<Sheet> ListSheets()
    {
        var sheets = new List<Sheet>();
        _reader.Reset();
        for (var more = _reader.ResultsCount > 0; more; more = _reader.NextResult())
            sheets.Add(new Sheet(sheets.Count, _reader.Name ?? "", _reader.VisibleState is null or "visible"));
        return sheets;
    }

    private SheetReader Open(Sheet sheet, CurveLoaderOptions options)
    {
        var origin = $"{_input.Origin}, sheet {Messages.Quote(sheet.Name)}";
        var (rows, columns) = Guard(() =>
        {
            _reader.Reset();
            for (var index = 0; index < sheet.Index; index++)
                _reader.NextResult();
            return (_reader.RowCount, _reader.FieldCount);
        });
        if (columns > Limits.Columns)
            throw new InvalidDataException($"{origin}: {Messages.OverLimit(Limits.Columns, "columns")}");
        if (rows > Limits.Rows)
            throw new InvalidDataException($"{origin}: {Messages.OverLimit(Limits.Rows, "rows")}");
        if ((long)rows * columns > LoaderLimits.Cells)
            throw new InvalidDataException($"{origin}: {Messages.OverLimit(LoaderLimits.Cells, "cells")}");
        return new SheetReader(origin, this, _reader, options.DecimalSeparator ?? '.');
    }

    private sealed record Sheet(int Index, string Name, bool IsVisible);
}
