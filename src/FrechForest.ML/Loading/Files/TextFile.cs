using System.Text;

namespace FrechForest.ML.Loading;

/// <summary>Opens a file in its encoding. Bytes are never replaced: what cannot be decoded is refused.</summary>
internal static class TextFile
{
    private const int Utf8 = 65001,
        Utf16 = 1200,
        Utf16BigEndian = 1201,
        Utf32 = 12000,
        Utf32BigEndian = 12001,
        Western = 1252;

    /// <summary>Calls <paramref name="read"/> with a function that starts the text afresh each time.</summary>
    public static T Read<T>(string path, int? codePage, Func<Func<TextReader>, T> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        // Excel keeps a file open for writing while it shows it.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (!stream.CanSeek)
            throw new InvalidDataException($"{path} is a pipe or a device. Save its content to a file first.");
        var head = new byte[64];
        var (marked, markLength) = Recognise(
            path,
            head.AsSpan(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false))
        );
        var chosen = markLength > 0 ? marked : codePage ?? marked;
        while (true)
        {
            var encoding = Strict(chosen);
            try
            {
                return read(() =>
                {
                    stream.Position = markLength;
                    return new StreamReader(
                        stream,
                        encoding,
                        detectEncodingFromByteOrderMarks: false,
                        bufferSize: 1 << 14,
                        leaveOpen: true
                    );
                });
            }
            catch (DecoderFallbackException)
            {
                stream.Position = 0;
                if (chosen == Utf8 && markLength == 0 && codePage is null && WesternText.Fits(stream))
                {
                    chosen = Western;
                    continue;
                }
                stream.Position = markLength;
                throw Messages.AtLine(
                    path,
                    FirstUndecodableLine(stream, encoding),
                    $"the text is not valid {encoding.WebName}. Save the file in the UTF-8 encoding, or set "
                        + $"{Messages.Option(nameof(CurveLoaderOptions.CodePage))}, such as 1252 (Western), 1250 (Central European), 1251 (Cyrillic), 932 (Japanese) or 936 (Chinese)."
                );
            }
        }
    }

    private static (int CodePage, int MarkLength) Recognise(string path, ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Utf32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Utf32BigEndian, 4),
            [0xFF, 0xFE, ..] => (Utf16, 2),
            [0xFE, 0xFF, ..] => (Utf16BigEndian, 2),
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..] =>
                throw new InvalidDataException(
                    $"{path} is a workbook or a compressed archive, not text. Save it as CSV, or unpack it."
                ),
            [not 0, 0, not 0, 0, ..] => (Utf16, 0),
            [0, not 0, 0, not 0, ..] => (Utf16BigEndian, 0),
            _ => (Utf8, 0),
        };

    // The provider is asked directly, since registering it would change the whole process.
    private static Encoding Strict(int codePage)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(
                codePage,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            ) ?? Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException(
                $"{Messages.Option(nameof(CurveLoaderOptions.CodePage))} is {codePage}, which is no known code page.",
                error
            );
        }
    }

    private static long FirstUndecodableLine(Stream stream, Encoding encoding)
    {
        var decoder = encoding.GetDecoder();
        var (line, previous) = (1L, '\0');
        Span<char> decoded = stackalloc char[8];
        try
        {
            for (int next; (next = stream.ReadByte()) >= 0; )
            {
                foreach (var c in decoded[..decoder.GetChars([(byte)next], decoded, flush: false)])
                    (line, previous) = (line + (c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0), c);
            }
        }
        catch (DecoderFallbackException)
        {
            return line;
        }
        return line;
    }
}
