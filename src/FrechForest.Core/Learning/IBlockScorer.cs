using FrechForest.Spaces.Features;

namespace FrechForest.Learning;

/// <summary>
/// A scorer that is faster when it sees many rows at once. Its predictions are the same, bit for bit.
/// </summary>
internal interface IBlockScorer : IRowScorer
{
    /// <summary>The number of rows for each thread at which a block works best; 1 if blocks gain nothing.</summary>
    int BlockSize { get; }

    /// <summary>Does the work that some rows can share.</summary>
    void LoadBlock(FeatureValue[][] rows, int threads);

    /// <summary>A scorer for another thread, which predicts rows of whichever block this one has loaded.</summary>
    IBlockScorer CreateHelper();

    /// <summary><see cref="IRowScorer.Predict"/> for the row at <paramref name="index"/> of the block.</summary>
    object PredictInBlock(int index, ReadOnlySpan<FeatureValue> row);
}
