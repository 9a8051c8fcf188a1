using System.Text;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Tells formats by their first bytes, and says what to do with those that are not read.</summary>
internal static class FileFormats
{
    public const string Arff =
        "an ARFF file, which is not read. Export it as CSV, or take the .ts file that time series archives also offer.";

    public const string Tsf =
        "a Monash forecasting file (.tsf), which is not read. Export it as a long CSV table of series, time and value.";

    public const string Archive =
        "a compressed archive of a kind that is not read. Unpack it; only gzip is read as it is.";

    // Each character of a signature stands for the byte of that number.
    private static readonly (string Signature, string Format)[] Signatures =
    [
        ("<stata_dta>", "a Stata file"),
        ("$FL2", "an SPSS file"),
        ("$FL3", "an SPSS file"),
        ("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081\u0060", "a SAS data set"),
        ("HEADER RECORD*******", "a SAS transport file"),
        ("X\n\0\0\0", "an R data file"),
        ("RDX2\n", "an R data file"),
        ("RDX3\n", "an R data file"),
        ("PAR1\u0015", "a Parquet file"),
        ("ARROW1\0", "an Arrow or Feather file"),
        ("\u0089HDF", "an HDF5 file"),
        ("CDF\u0001", "a NetCDF file"),
        ("CDF\u0002", "a NetCDF file"),
        ("MATLAB 5.0 MAT", "a MATLAB file"),
        ("MATLAB 7.3 MAT", "a MATLAB file"),
        ("\u0093NUMPY", "a NumPy array"),
        ("\u0080\u0004\u0095", "a Python pickle"),
        ("\u0080\u0005\u0095", "a Python pickle"),
        ("SQLite format 3\0", "an SQLite database"),
        ("%PDF-", "a PDF document"),
    ];

    public static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    public static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>An .xlsx file is a zip archive, and an .xls file a compound document.</summary>
    public static bool MayBeWorkbook(ReadOnlySpan<byte> head) => IsZip(head) || head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The end of a sentence that begins "The file is", or null for text and workbooks.</summary>
    public static string? DescribeBinary(ReadOnlySpan<byte> head)
    {
        if (IsOtherArchive(head))
            return Archive;
        // Up to version 12, Stata starts with the format's number, the byte order and a 1.
        if (head is [>= 102 and <= 115, 1 or 2, 1, 0, ..])
            return Export("a Stata file");
        var start = Encoding.Latin1.GetString(head);
        var (_, format) = Array.Find(Signatures, known => start.StartsWith(known.Signature, StringComparison.Ordinal));
        return format is null ? null : Export(format);
    }

    /// <summary>The same for text in which no table was found, by its first line that is no comment.</summary>
    public static string? DescribeText(string line) =>
        line.ToUpperInvariant() switch
        {
            var tag when tag.StartsWith("@RELATION", StringComparison.Ordinal) =>
                "an ARFF or .tsf file, which is not read. Export it as CSV.",
            ['@', >= 'A' and <= 'Z', ..] => "a .ts file, by the look of it. Load it with LoadCurvesFromTsFile.",
            ['{', ..] or ['['] or ['[', '{' or '[', ..] => Export("JSON"),
            ['<', '?' or '!', ..] or ['<', 'H', 'T', 'M', 'L', ..] => Export("XML or a web page"),
            _ => null,
        };

    public static string Export(string format) =>
        $"{format}, which is not read. Export it as CSV, or read it with another library and call GroupCurves.";

    private static bool IsOtherArchive(ReadOnlySpan<byte> head)
    {
        const int TarSignatureOffset = 257;
        var isTar = head.Length > TarSignatureOffset && head[TarSignatureOffset..].StartsWith("ustar"u8);
        var isBzip2 = head.StartsWith("BZh"u8) && head.Length > 4 && head[4..].StartsWith("1AY&SY"u8);
        var isXzZstdOr7Z =
            head is [0xFD, 0x37, 0x7A, 0x58, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x37, 0x7A, 0xBC, 0xAF, ..];
        return (isTar && head.Contains((byte)0)) || isBzip2 || isXzZstdOr7Z || IsGzip(head);
    }
}
