using System.Text;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Opens text in its encoding. Bytes are never replaced: what cannot be decoded is refused.</summary>
internal static class TextDecoder
{
    private const int Utf8 = 65001,
        Utf16 = 1200,
        Utf16BigEndian = 1201,
        Utf32 = 12000,
        Utf32BigEndian = 12001,
        Western = 1252;

    /// <summary>Calls <paramref name="read"/> with a function that starts the text afresh each time.</summary>
    public static T Read<T>(Input input, int? codePage, Func<Func<TextReader>, T> read)
    {
        var stream = input.Content;
        if (FileFormats.MayBeWorkbook(input.Head()))
            throw new InvalidDataException($"{input.Origin} is a workbook or a zip archive, not text.");
        var (marked, markLength) = Recognise(input.Head());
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
                    input.Origin,
                    FirstUndecodableLine(stream, encoding),
                    $"the text is not valid {encoding.WebName}. Save the file in the UTF-8 encoding, or set "
                        + $"{Messages.Option(nameof(CurveLoaderOptions.CodePage))}, such as 1252 (Western), "
                        + "1250 (Central European), 1251 (Cyrillic), 932 (Japanese) or 936 (Chinese)."
                );
            }
        }
    }

    private static (int CodePage, int MarkLength) Recognise(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Utf32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Utf32BigEndian, 4),
            [0xFF, 0xFE, ..] => (Utf16, 2),
            [0xFE, 0xFF, ..] => (Utf16BigEndian, 2),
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
