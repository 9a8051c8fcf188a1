using System.Runtime.ExceptionServices;
using FrechForest.Learning;
using FrechForest.ML.Data;
using FrechForest.Runtime;

namespace FrechForest.ML.Scoring;

/// <summary>Reads the rows ahead of a cursor, and scores them together, in a part for each thread.</summary>
internal sealed class BlockPrediction(
    ReadAheadCursor cursor,
    InputRowReader reader,
    ILearner learner,
    IBlockScorer first
)
{
    // Starting a thread, and fetching the trees into its cache, takes as long as scoring about this many rows.
    private const int FewestRowsForThread = 64;
    private const int MostRows = 1 << 15;

    private readonly List<IBlockScorer> _scorers = [first];
    private readonly List<InputRow> _rows = [];
    private readonly List<InputRow> _readable = [];
    private int[] _placeAmongReadable = [];
    private int _rowsPerPart;
    private int _count;

    // A reader who wants only the first rows should not wait for a whole block.
    private int _nextSize = 1024;

    /// <summary>The row that the cursor stands on, with its mean unless finding that failed.</summary>
    public InputRow Current()
    {
        if (cursor.PlaceInBlock < 0)
            ReadAndScore();
        InputRow row = _rows[cursor.PlaceInBlock];
        row.Failure?.Throw();
        return row;
    }

    /// <summary>Predicts the current row once more, and gives the scorer, which then stands on that row.</summary>
    public IRowScorer Revisit()
    {
        InputRow row = Current();
        var (part, index) = Math.DivRem(_placeAmongReadable[cursor.PlaceInBlock], _rowsPerPart);
        row.Mean = _scorers[part].PredictInBlock(index, row.Features);
        return _scorers[part];
    }

    private void ReadAndScore()
    {
        int size = (int)Math.Min(Math.Min((long)first.BlockSize * cursor.Threads, MostRows), _nextSize);
        _nextSize = MostRows;
        if (_placeAmongReadable.Length < size)
            _placeAmongReadable = new int[size];
        _count = 0;
        _readable.Clear();
        cursor.ReadAhead(size, ReadRow);

        int parts = Math.Clamp(_readable.Count / FewestRowsForThread, 1, cursor.Threads);
        _rowsPerPart = (_readable.Count + parts - 1) / parts;
        while (_scorers.Count < parts)
            _scorers.Add((IBlockScorer)learner.CreateScorer());
        new Workers(parts, CancellationToken.None).Run(parts, ScorePart);
    }

    private void ReadRow()
    {
        if (_count == _rows.Count)
            _rows.Add(reader.CreateRow());
        InputRow row = _rows[_count];
        _placeAmongReadable[_count++] = _readable.Count;
        try
        {
            reader.Read(row);
            _readable.Add(row);
        }
        catch (Exception failure)
        {
            row.Failure = ExceptionDispatchInfo.Capture(failure);
        }
    }

    private void ScorePart(int part)
    {
        InputRow[] rows = [.. _readable.Skip(part * _rowsPerPart).Take(_rowsPerPart)];
        _scorers[part].LoadBlock(Array.ConvertAll(rows, row => row.Features));
        for (int index = 0; index < rows.Length; index++)
        {
            try
            {
                rows[index].Mean = _scorers[part].PredictInBlock(index, rows[index].Features);
            }
            catch (Exception)
            {
                // The row is predicted again in its turn, and fails then.
            }
        }
    }
}
