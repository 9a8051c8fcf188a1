using System.Text;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Ts;

/// <summary>
/// Reads the lines of a <c>.ts</c> file. <see cref="TextReader.ReadLine"/> would take a line of any length.
/// </summary>
internal sealed class LineReader(string path, TextReader text)
{
    private readonly char[] _buffer = new char[1 << 14];
    private readonly StringBuilder _line = new();
    private int _start,
        _end;
    private bool _afterReturn;

    public long Line { get; private set; }

    /// <summary>The next line that is neither blank nor a comment, trimmed, or null at the end.</summary>
    public string? Next()
    {
        while (ReadLine() is { } line)
        {
            var trimmed = CellText.Trim(line);
            // Files converted from ARFF keep its % comments.
            if (trimmed is not ([] or ['#' or '%', ..]))
                return trimmed.Length == line.Length ? line : trimmed.ToString();
        }
        return null;
    }

    public InvalidDataException Fault(string problem) => Messages.AtLine(path, Line, problem);

    private string? ReadLine()
    {
        _line.Clear();
        Line++;
        while (true)
        {
            if (_start == _end)
                (_start, _end) = (0, text.Read(_buffer));
            if (_end == 0)
                return _line.Length == 0 ? null : _line.ToString();
            if (_afterReturn && _buffer[_start] == '\n')
                _start++;
            _afterReturn = false;

            var rest = _buffer.AsSpan(_start.._end);
            var stop = rest.IndexOfAny('\r', '\n');
            _line.Append(stop < 0 ? rest : rest[..stop]);
            if (_line.Length > Limits.LineLength)
                throw Fault(Messages.OverLimit(Limits.LineLength, "characters in a line"));
            _start = stop < 0 ? _end : _start + stop + 1;
            if (stop >= 0)
            {
                _afterReturn = rest[stop] == '\r';
                return _line.ToString();
            }
        }
    }
}
