using System.Runtime.ExceptionServices;
using FrechForest.Learning;
using FrechForest.ML.Data;
using FrechForest.Runtime;

namespace FrechForest.ML.Scoring;

/// <summary>Reads the rows ahead of a cursor, and scores them together on the cursor's threads.</summary>
internal sealed class BlockPrediction(ReadAheadCursor cursor, InputRowReader reader, IBlockScorer scorer)
{
    // Starting a thread, and fetching the trees into its cache, takes as long as scoring about this many rows.
    private const int FewestRowsForThread = 64;
    private const int MostRows = 1 << 15;

    private readonly List<IBlockScorer> _scorers = [scorer];
    private readonly List<InputRow> _rows = [];
    private readonly List<InputRow> _readable = [];
    private int[] _placeAmongReadable = [];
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
        row.Mean = scorer.PredictInBlock(_placeAmongReadable[cursor.PlaceInBlock], row.Features);
        return scorer;
    }

    private void ReadAndScore()
    {
        int size = (int)Math.Min(Math.Min((long)scorer.BlockSize * cursor.Threads, MostRows), _nextSize);
        _nextSize = MostRows;
        if (_placeAmongReadable.Length < size)
            _placeAmongReadable = new int[size];
        _count = 0;
        _readable.Clear();
        cursor.ReadAhead(size, ReadRow);

        int threads = Math.Clamp(_readable.Count / FewestRowsForThread, 1, cursor.Threads);
        scorer.LoadBlock([.. _readable.Select(row => row.Features)], threads);
        while (_scorers.Count < threads)
            _scorers.Add(scorer.CreateHelper());
        int count = _readable.Count;
        new Workers(threads, CancellationToken.None).Run(threads, thread =>
            Score(_scorers[thread], count * thread / threads, count * (thread + 1) / threads)
        );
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

    private void Score(IBlockScorer own, int start, int end)
    {
        for (int index = start; index < end; index++)
        {
            try
            {
                _readable[index].Mean = own.PredictInBlock(index, _readable[index].Features);
            }
            catch (Exception)
            {
                // The row is predicted again in its turn, and fails then.
            }
        }
    }
}
