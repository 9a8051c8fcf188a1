namespace FrechForest.ML.Tests.HeldOut;

/// <summary>Columns of random numbers, one after another from one stream.</summary>
internal sealed class Draws(int count, int seed)
{
    private readonly Random _random = new(seed);

    public double[] Uniform() => Of(_ => _random.NextDouble());

    public double[] Normal() =>
        Of(_ => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble()));

    public T[] Of<T>(Func<int, T> cell) => [.. Enumerable.Range(0, count).Select(cell)];
}
