using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace FrechForest.ML.Tests.Loading;

/// <summary>A sheet, with its rows and what follows them as SpreadsheetML.</summary>
internal sealed record Sheet(string Name, string Rows, string After = "", string State = "visible");

/// <summary>A cell as SpreadsheetML: its attributes and its content.</summary>
internal sealed record RawCell(string Attributes, string Content);

/// <summary>Writes the least that makes an .xlsx file.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    /// <summary>The built-in formats general, date, clock time and elapsed time.</summary>
    private const string Styles = "<xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='20'/><xf numFmtId='46'/>";

    public static RawCell Date(double serial) => Styled(1, serial);

    public static RawCell Clock(double days) => Styled(2, days);

    public static RawCell Elapsed(double days) => Styled(3, days);

    public static string Rows(params IEnumerable<object?[]> rows) =>
        string.Concat(rows.Select((cells, index) => Row(cells, index + 1)));

    public static byte[] Create(params Sheet[] sheets) => Create(properties: "", sheets);

    public static byte[] Create(string properties, params Sheet[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
            var list = sheets.Select(
                (sheet, index) =>
                    $"<sheet name='{sheet.Name}' sheetId='{index + 1}' state='{sheet.State}' r:id='s{index}'/>"
            );
            var links = sheets
                .Select(
                    (_, index) =>
                        $"<Relationship Id='s{index}' Type='{Relations}/worksheet' "
                        + $"Target='worksheets/sheet{index + 1}.xml'/>"
                )
                .Append($"<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/>");
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' "
                    + $"xmlns:r='{Relations}'>{properties}<sheets>{string.Concat(list)}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Package}'>{string.Concat(links)}</Relationships>"
            );
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs>{Styles}</cellXfs></styleSheet>");
            for (var index = 0; index < sheets.Length; index++)
                Add(
                    $"xl/worksheets/sheet{index + 1}.xml",
                    "<worksheet "
                        + $"xmlns='{Main}'><sheetData>{sheets[index].Rows}</sheetData>{sheets[index].After}</worksheet>"
                );
        }
        return bytes.ToArray();
    }

    private static string Row(object?[] values, int number)
    {
        var cells = values.Select((value, column) => Cell(value, $"{(char)('A' + column)}{number}"));
        return $"<row r='{number}'>{string.Concat(cells)}</row>";
    }

    private static RawCell Styled(int style, double value) => new($"s='{style}'", Value(value));

    private static string Value(object value) => string.Create(CultureInfo.InvariantCulture, $"<v>{value}</v>");

    private static string Cell(object? value, string address) =>
        value switch
        {
            null => "",
            string text => $"<c r='{address}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            bool flag => $"<c r='{address}' t='b'>{Value(flag ? 1 : 0)}</c>",
            RawCell raw => $"<c r='{address}' {raw.Attributes}>{raw.Content}</c>",
            _ => $"<c r='{address}'>{Value(value)}</c>",
        };
}
