namespace FrechForest.ML.Loading.Sources;

/// <summary>
/// Splits text as RFC 4180 says, but takes any line ends, spaces around quotes, and a quote inside an unquoted cell,
/// as in 5'11". It is our own because the common CSV libraries change their API between versions, and an application
/// can hold only one version of each.
/// </summary>
/// <param name="origin">What messages call the text.</param>
/// <param name="text">The text.</param>
/// <param name="separator">The character between cells.</param>
/// <param name="joinsBlanks">Whether a run of spaces and tabs is one separator, as in aligned columns.</param>
internal sealed class DelimitedReader(string origin, TextReader text, char separator, bool joinsBlanks)
    : RecordReader(origin)
{
    private const int End = -1;
    private const string Blanks = " \t\u00A0";

    private readonly char[] _buffer = new char[1 << 14];
    private readonly string _cellEnds = joinsBlanks ? Blanks + "\r\n" : separator + "\r\n";
    private readonly string _padding =
        joinsBlanks ? Blanks
        : separator == ' ' ? ""
        : " ";
    private int _next,
        _buffered,
        _linesEnded;
    private long _bufferStart,
        _recordStart;

    public override char? Separator => separator;

    protected override bool ReadRecord()
    {
        (Line, _recordStart) = (_linesEnded + 1, _bufferStart + _next);
        SkipPadding();
        if (Peek() == End)
            return false;
        while (true)
        {
            ReadCell();
            if (joinsBlanks)
                SkipPadding();
            if (Peek() is End or '\r' or '\n')
                break;
            if (!joinsBlanks)
                _next++;
            SkipPadding();
        }
        if (Peek() != End)
            TakeLineEnd();
        return true;
    }

    private void ReadCell()
    {
        var isQuoted = Peek() == '"';
        if (isQuoted)
        {
            _next++;
            HasBrokenQuotes |= !ReadToClosingQuote();
            if (!joinsBlanks)
                SkipPadding();
            HasBrokenQuotes |= Peek() != End && !_cellEnds.Contains((char)Peek());
        }
        AppendUntil(_cellEnds);
        EndCell(isQuoted);
    }

    private bool ReadToClosingQuote()
    {
        while (true)
        {
            AppendUntil("\"\r\n");
            if (Peek() == '"')
            {
                _next++;
                if (Peek() != '"')
                    return true;
                _next++;
                Append("\"");
            }
            else if (Peek() == End || StartsAsProse)
            {
                // A stray quote in a comment must not swallow the lines below.
                return false;
            }
            else
            {
                Append(TakeLineEnd());
            }
        }
    }

    private void AppendUntil(string stops)
    {
        while (Peek() != End)
        {
            var rest = _buffer.AsSpan(_next.._buffered);
            var stop = rest.IndexOfAny(stops);
            Append(stop < 0 ? rest : rest[..stop]);
            _next += stop < 0 ? rest.Length : stop;
            if (stop >= 0)
                return;
        }
    }

    private string TakeLineEnd()
    {
        if (++_linesEnded == int.MaxValue)
            throw Fault(Messages.OverLimit(int.MaxValue - 1, "lines"));
        if (_buffer[_next++] == '\n')
            return "\n";
        if (Peek() != '\n')
            return "\r";
        _next++;
        return "\r\n";
    }

    private void SkipPadding()
    {
        while (Peek() is var next and not End && _padding.Contains((char)next))
            _next++;
    }

    private int Peek()
    {
        if (_next == _buffered)
        {
            _bufferStart += _buffered;
            CheckLength(_bufferStart - _recordStart);
            (_next, _buffered) = (0, text.Read(_buffer, 0, _buffer.Length));
        }
        return _next < _buffered ? _buffer[_next] : End;
    }
}
