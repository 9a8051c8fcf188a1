namespace FrechForest.ML.Tests;

/// <summary>Progress that is told at once, where <see cref="Progress{T}"/> would post it.</summary>
internal sealed class Told(Action<FrechetProgress> tell) : IProgress<FrechetProgress>
{
    public void Report(FrechetProgress value) => tell(value);
}
