using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using Microsoft.ML;

namespace FrechForest.Benchmarks;

/// <summary>The cost of loading a long table as its rows grow tenfold, from text, gzip and a workbook.</summary>
internal static class LoadingSpeed
{
    private const int FewRows = 50_000,
        VisitsForEachId = 20;
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly (string Name, Action<Stream, int> Write)[] Formats =
    [
        ("text", WriteText),
        ("gzip", WriteGzip),
        ("a workbook", WriteWorkbook),
    ];

    public static void Print()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("frechforest-");
        try
        {
            foreach (var (name, write) in Formats)
            {
                string Create(int rows)
                {
                    string path = Path.Combine(folder.FullName, $"{rows}");
                    using FileStream file = File.Create(path);
                    write(file, rows);
                    return path;
                }
                string few = Create(FewRows),
                    many = Create(10 * FewRows);
                var rounds = Measure.InRounds(
                    () => (Few: LoadInChild(few, few), Many: LoadInChild(few, many)),
                    count: 3
                );
                string[] measures = ["CPU time", "allocated memory", "peak memory of the process"];
                for (int index = 0; index < measures.Length; index++)
                {
                    double small = rounds.Min(round => round.Few[index]),
                        large = rounds.Min(round => round.Many[index]);
                    string unit = index == 0 ? "ms" : "MB";
                    Measure.Row(
                        $"Loading {10 * FewRows:N0} rows from {name}: {measures[index]}",
                        $"{large:N0} {unit}",
                        $"{FewRows:N0} rows: {small:N0} {unit}",
                        $"{large / small:F1}×"
                    );
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Prints the milliseconds of one load, the megabytes that it allocated, and those of this process.
    /// </summary>
    public static void LoadAndPrint(string warmUpPath, string path)
    {
        var ml = new MLContext();
        ml.Data.LoadCurvesFromTextFile(warmUpPath, "id", "date");
        GC.Collect();
        var (cpu, allocated) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes());
        ml.Data.LoadCurvesFromTextFile(path, "id", "date");
        (cpu, allocated) = (Environment.CpuUsage.TotalTime - cpu, GC.GetTotalAllocatedBytes() - allocated);
        using var process = Process.GetCurrentProcess();
        Console.Write($"{cpu.TotalMilliseconds} {allocated / 1e6} {process.PeakWorkingSet64 / 1e6}");
    }

    private static double[] LoadInChild(string warmUpPath, string path)
    {
        ProcessStartInfo start = Child.Self("loading-row", warmUpPath, path);
        // Compiling in the background would add the same time to both sides, and flatter the ratio.
        start.Environment["DOTNET_TieredCompilation"] = "0";
        return Array.ConvertAll(Child.Run(start).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
    }

    private static IEnumerable<string[]> Table(int rows)
    {
        var random = new Random(1);
        yield return ["id", "date", "site", "age", "weight", "glucose"];
        for (int row = 0; row < rows; row++)
        {
            var (id, visit) = Math.DivRem(row, VisitsForEachId);
            DateTime date = new DateTime(2020, 1, 1).AddDays((id % 700) + (30 * visit));
            string Noisy(double level) => $"{level * (1 + random.NextDouble()):F2}";
            yield return [$"p{id}", $"{date:yyyy-MM-dd}", $"site{id % 9}", $"{20 + (id % 60)}", Noisy(50), Noisy(4)];
        }
    }

    private static void WriteText(Stream stream, int rows)
    {
        using var text = new StreamWriter(stream);
        foreach (string[] cells in Table(rows))
            text.WriteLine(string.Join(',', cells));
    }

    private static void WriteGzip(Stream stream, int rows) =>
        WriteText(new GZipStream(stream, CompressionLevel.Optimal), rows);

    private static void WriteWorkbook(Stream stream, int rows)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create);
        Add(
            "xl/workbook.xml",
            [
                $"<workbook xmlns='{Spreadsheet}' xmlns:r='{Relations}'>",
                "<sheets><sheet name='Visits' sheetId='1' r:id='s'/></sheets></workbook>",
            ]
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            [
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
                $"<Relationship Id='s' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>",
            ]
        );
        Add(
            "xl/worksheets/sheet1.xml",
            Table(rows)
                .Select(cells => $"<row>{string.Concat(cells.Select(Cell))}</row>")
                .Prepend($"<worksheet xmlns='{Spreadsheet}'><sheetData>")
                .Append("</sheetData></worksheet>")
        );

        void Add(string name, IEnumerable<string> xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            foreach (string part in xml)
                writer.Write(part);
        }

        static string Cell(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out _)
                ? $"<c><v>{text}</v></c>"
                : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
    }
}
