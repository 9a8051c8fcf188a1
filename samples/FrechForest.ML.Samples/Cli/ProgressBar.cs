namespace FrechForest.ML.Samples;

/// <summary>
/// Redraws one line as trees are grown. Unlike <see cref="Progress{T}"/>, it writes at once and in order.
/// </summary>
internal sealed class ProgressBar(TextWriter terminal) : IProgress<FrechetProgress>
{
    private const int Width = 25;
    private int _filled = -1;

    public void Report(FrechetProgress value)
    {
        int filled = Width * value.CompletedTrees / value.TotalTrees;
        if (filled == _filled)
            return;
        _filled = filled;
        terminal.Write($"\r[{new string('#', filled), -Width}] {value.CompletedTrees}/{value.TotalTrees} trees");
        if (filled == Width)
            terminal.WriteLine();
    }
}
