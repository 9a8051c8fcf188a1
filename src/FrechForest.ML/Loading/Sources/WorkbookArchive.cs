using System.IO.Compression;
using System.Xml;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Looks into an .xlsx file for what ExcelDataReader would neither limit nor report.</summary>
internal static class WorkbookArchive
{
    public static void Inspect(Input input, Workbook workbook)
    {
        using var archive = workbook.Guard(() => new ZipArchive(input.Content, ZipArchiveMode.Read, leaveOpen: true));
        var entries = workbook.Guard(() => archive.Entries);
        if (entries.FirstOrDefault(IsIndex) is not { } index)
        {
            var isOpenDocument = archive.GetEntry("content.xml") is not null;
            var format = isOpenDocument ? FileFormats.Export("an OpenDocument file") : FileFormats.Archive;
            throw new InvalidDataException($"{input.Origin} is {format}");
        }
        // An entry never gives more than the length that it declares.
        var declared = entries.Sum(entry => Math.Abs((double)entry.Length));
        workbook.CheckExpansion((long)Math.Min(declared, long.MaxValue / 2));

        if (IsXml(index) && workbook.Guard(() => Spells1904AsWord(index)))
            input.Warn(
                $"{input.Origin} counts dates from 1904 and says so in a way that may be overlooked, so its dates "
                    + "may be read four years early. Save it as CSV, or again with Excel."
            );
        foreach (var entry in entries.Where(IsSheet))
        {
            var (count, first) = workbook.Guard(() => CellsWithoutResult(entry));
            if (count > 0)
                input.Warn(
                    $"{input.Origin}: cell {Messages.Quote(first)} of {Messages.Quote(entry.Name)} holds an error such "
                        + "as #DIV/0!, or a formula that was never calculated. Such cells are read as missing, and "
                        + $"the sheet has {count}."
                );
        }
    }

    private static bool IsIndex(ZipArchiveEntry entry) =>
        entry.Name.ToUpperInvariant() is "WORKBOOK.XML" or "WORKBOOK.BIN";

    private static bool IsXml(ZipArchiveEntry entry) => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    private static bool IsSheet(ZipArchiveEntry entry) =>
        IsXml(entry) && entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase);

    private static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    // Excel writes "1" here, which is all that ExcelDataReader 3.6 heeds.
    private static bool Spells1904AsWord(ZipArchiveEntry index)
    {
        using var xml = Open(index);
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr")
                return xml.GetAttribute("date1904") == "true";
        }
        return false;
    }

    // ExcelDataReader gives these as it gives empty cells.
    private static (int Count, string? First) CellsWithoutResult(ZipArchiveEntry sheet)
    {
        using var xml = Open(sheet);
        (int Count, string? First) found = default;
        (string? Address, string? Type, bool HasFormula, bool HasResult) cell = default;
        var element = "";
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                element = xml.LocalName;
                if (element == "c")
                    cell = (xml.GetAttribute("r"), xml.GetAttribute("t"), false, false);
                cell.HasFormula |= element == "f";
            }
            else if (xml.NodeType == XmlNodeType.Text && element == "v")
            {
                cell.HasResult = cell.Type != "e" || xml.Value is "#N/A" or "#NULL!";
            }
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && !cell.HasResult)
            {
                // A formula of the type "str" with no value gave empty text.
                if (cell.Type == "e" || (cell.HasFormula && cell.Type != "str"))
                    found = (found.Count + 1, found.First ?? cell.Address);
            }
        }
        return found;
    }
}
