using System.Runtime.InteropServices;
using FrechForest.ML.Loading.Cells;

namespace FrechForest.ML.Loading.Sources;

/// <summary>Gives a text file or a sheet as records of cells, one record at a time.</summary>
/// <param name="origin">What messages call the file or sheet.</param>
internal abstract class RecordReader(string origin)
{
    private readonly List<char> _characters = [];
    private readonly List<(int End, bool IsQuoted)> _cells = [];

    public string Origin => origin;

    /// <summary>The character between the cells of text. A sheet has none.</summary>
    public virtual char? Separator => null;

    /// <summary>What messages call a record.</summary>
    public virtual string PlaceName => "line";

    /// <summary>The line, or the row of a sheet, on which the current record starts.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of records so far, blank ones included.</summary>
    public int Number { get; private set; }

    public int Count => _cells.Count;

    public bool HasBrokenQuotes { get; protected set; }

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public int FilledCount
    {
        get
        {
            var count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    /// <summary>Whether the record begins as a comment does. It may yet be a header or data.</summary>
    public bool StartsWithHash => Count > 0 && !IsQuoted(0) && this[0] is ['#', ..];

    /// <summary>Whether the hash is followed by a digit, as in the id #7.</summary>
    public bool StartsWithNumberSign => StartsWithHash && this[0] is ['#', >= '0' and <= '9', ..];

    /// <summary>Whether a hash is followed by a space and words, or by another hash, as no id is.</summary>
    public bool StartsAsProse =>
        StartsWithHash
        && this[0] switch
        {
            ['#'] => Separator == ' ',
            ['#', '#', ..] => this[0].ContainsAnyExcept('#'),
            ['#', ' ' or '\t', .. var rest] => rest.ContainsAnyExceptInRange('0', '9'),
            _ => false,
        };

    /// <summary>A cell, trimmed.</summary>
    public ReadOnlySpan<char> this[int index] =>
        CellText.Trim(
            CollectionsMarshal.AsSpan(_characters)[(index == 0 ? 0 : _cells[index - 1].End).._cells[index].End]
        );

    public bool IsQuoted(int index) => _cells[index].IsQuoted;

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>Moves to the next record that is not blank.</summary>
    public bool Read()
    {
        do
        {
            _characters.Clear();
            _cells.Clear();
            HasBrokenQuotes = false;
            if (!ReadRecord())
                return false;
            Number++;
        } while (FilledCount == 0 && !HasBrokenQuotes);
        return true;
    }

    public InvalidDataException Fault(string problem) => Fault(Line, problem);

    public InvalidDataException Fault(int line, string problem) => new($"{origin}, {PlaceName} {line}: {problem}");

    /// <summary>Sets <see cref="Line"/> and adds the cells of the next record. False at the end.</summary>
    protected abstract bool ReadRecord();

    protected void Append(ReadOnlySpan<char> text)
    {
        CheckLength((long)_characters.Count + text.Length);
        _characters.AddRange(text);
    }

    protected void EndCell(bool isQuoted = false)
    {
        if (_cells.Count == Limits.Columns)
            throw Fault(Messages.OverLimit(Limits.Columns, "columns"));
        _cells.Add((_characters.Count, isQuoted));
    }

    protected void CheckLength(long characters)
    {
        if (characters > Limits.LineLength)
            throw Fault(
                Messages.OverLimit(Limits.LineLength, $"characters in a {PlaceName}")
                    + (Separator is null ? "" : " A quote that is never closed can cause this.")
            );
    }
}
