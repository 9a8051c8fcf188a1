using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace FrechForest.ML.Loading;

/// <summary>
/// Splits text into records of cells, and stops at a limit before the parser has buffered what lies beyond it.
/// </summary>
internal sealed class RecordReader : IDisposable
{
    private const int Chunk = 1 << 14;

    private readonly string _path;
    private readonly CsvParser _parser;
    private long _charactersRead,
        _recordStart;

    public RecordReader(string path, TextReader text, char separator)
    {
        _path = path;
        _parser = new CsvParser(
            new WatchedReader(text, Watch),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator.ToString(),
                // The buffer doubles as a line grows. From this size it lands just above the limit, not at twice that.
                BufferSize = 4200,
                // Blank lines must be seen to be counted.
                IgnoreBlankLines = false,
                TrimOptions = separator == ' ' ? TrimOptions.None : TrimOptions.Trim,
                WhiteSpaceChars = separator == ' ' ? [] : [' '],
                // A quote inside an unquoted cell, as in 5'11", is plain text.
                BadDataFound = bad => HasBrokenQuotes |= bad.Field.AsSpan().TrimStart(' ').StartsWith('"'),
            }
        );
    }

    /// <summary>The line on which the current record starts.</summary>
    public int Line { get; private set; }

    public string[] Cells { get; private set; } = [];

    public bool HasBrokenQuotes { get; private set; }

    public bool Read()
    {
        (Line, _recordStart, HasBrokenQuotes) = (_parser.RawRow + 1, _charactersRead, false);
        if (Line == int.MaxValue)
            throw Messages.AtLine(_path, Line, Messages.OverLimit(int.MaxValue - 1, "lines"));
        if (!_parser.Read())
            return false;
        CheckCellCount();
        Cells = _parser.Record ?? [];
        return true;
    }

    public void Dispose() => _parser.Dispose();

    private void Watch(int characters)
    {
        if (_charactersRead - _recordStart > Limits.LineLength)
            throw Messages.AtLine(
                _path,
                Line,
                $"{Messages.OverLimit(Limits.LineLength, "characters in a line")} A quote that is never closed can cause this."
            );
        _charactersRead += characters;
        CheckCellCount();
    }

    private void CheckCellCount()
    {
        if (_parser.Count > Limits.Columns)
            throw Messages.AtLine(_path, Line, Messages.OverLimit(Limits.Columns, "columns"));
    }

    private sealed class WatchedReader(TextReader text, Action<int> watch) : TextReader
    {
        public override int Read(char[] buffer, int index, int count)
        {
            var read = text.ReadBlock(buffer, index, Math.Min(count, Chunk));
            watch(read);
            return read;
        }
    }
}
