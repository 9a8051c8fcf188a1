using MathNet.Numerics.Random;

namespace FrechForest.ML.Samples;

/// <summary>
/// The paper's scenarios with handwritten digits. <c>ml.Data.LoadFromEnumerable</c> takes their rows.
/// </summary>
public sealed class ImageSimulation
{
    private readonly ILookup<int, float[]> _images;

    /// <param name="dataFolder">A folder with MNIST's gzipped images and labels.</param>
    public ImageSimulation(string dataFolder)
        : this(Mnist.Read(dataFolder)) { }

    internal ImageSimulation(ILookup<int, float[]> imagesByDigit) => _images = imagesByDigit;

    /// <summary>
    /// The second scenario: curves of widely varying amplitude, two images and two scalars predict a curve.
    /// </summary>
    public MixedRow[] Mixed(int rows, int seed)
    {
        Func<int, float[]> deal = Dealer(seed);
        return
        [
            .. new Simulation(rows) { AmplitudeDeviation = 1 }
                .Generate(seed)
                .Select(row => new MixedRow(row, deal(row.G1), deal(row.G2))),
        ];
    }

    /// <summary>
    /// The third scenario: the groups of the first two curves, and whether their amplitude is above 1, decide a digit.
    /// </summary>
    public DigitRow[] Digits(int rows, int seed)
    {
        Func<int, float[]> deal = Dealer(seed);
        return
        [
            .. new Simulation(rows)
                .Generate(seed)
                .Select(row =>
                {
                    int digit = (2 * (row.G1 - 1)) + (4 * (row.G2 - 1)) + (row.R1 > 1 ? 1 : 2);
                    return new DigitRow(row, (uint)digit, deal(digit));
                }),
        ];
    }

    /// <summary>
    /// Deals each digit's images in random order, and repeats none until they run out, since a twin would be easy to
    /// predict.
    /// </summary>
    private Func<int, float[]> Dealer(int seed)
    {
        var random = new MersenneTwister(~seed);
        var decks = new Dictionary<int, Stack<float[]>>();
        return digit =>
        {
            if (decks.GetValueOrDefault(digit) is not { Count: > 0 } deck)
                decks[digit] = deck = new Stack<float[]>(_images[digit].OrderBy(_ => random.NextDouble()));
            return deck.TryPop(out float[]? image)
                ? image
                : throw new InvalidDataException($"The MNIST files have no image of the digit {digit}.");
        };
    }
}
