using FrechForest.Spaces;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>Where in time the outputs are observed.</summary>
public enum OutputShift
{
    /// <summary>On [0, 1], like the inputs.</summary>
    None,

    /// <summary>On [1, 2].</summary>
    Constant,

    /// <summary>Each on [u, 1 + u], with u uniform on [0, 0.5].</summary>
    Random,
}

/// <summary>
/// The paper's first scenario: six input curves, of which the first two decide the output curve. A seed gives the same
/// individuals whatever the gaps and shifts, so those can be compared in pairs.
/// </summary>
/// <param name="Rows">The number of individuals: the paper's n.</param>
public sealed record Simulation(int Rows = 100)
{
    public const int Points = 21;
    public const double InputNoise = 0.02,
        OutputNoise = 0.05;

    /// <summary>The number of typical behaviours of each input: 2 or 3.</summary>
    public int Groups { get; init; } = 2;

    /// <summary>
    /// The share of each curve's points, the output's too, that become NaN. It is rounded to whole points.
    /// </summary>
    public double MissingShare { get; init; }

    public OutputShift Shift { get; init; }

    /// <summary>The standard deviation of the amplitudes, whose mean is 1.</summary>
    public double AmplitudeDeviation { get; init; } = 0.3;

    public static FrechetColumn Label(CurveSpace? space = null) => FrechetColumn.Curve("Y", "YTime", space);

    public static FrechetColumn[] Features(CurveSpace? space = null) =>
        [.. Enumerable.Range(1, 6).Select(input => FrechetColumn.Curve($"X{input}", "Time", space))];

    public IDataView Load(MLContext ml, int seed) => ml.Data.LoadFromEnumerable(Generate(seed));

    public SimulatedRow[] Generate(int seed)
    {
        // Neighbouring seeds of System.Random give related streams, which would tie the repetitions together.
        var random = new MersenneTwister(seed);
        return [.. Enumerable.Range(0, Rows).Select(_ => Draw(random))];
    }

    private SimulatedRow Draw(Random random)
    {
        int[] groups = [.. Enumerable.Range(0, 6).Select(_ => random.Next(1, Groups + 1))];
        double beta = Normal.Sample(random, 1, AmplitudeDeviation),
            otherBeta = Normal.Sample(random, 1, AmplitudeDeviation);
        double randomShift = 0.5 * random.NextDouble();
        float[] Input(int input) =>
            Observe(
                random,
                t => (input <= 2 ? beta : otherBeta) * Behaviors.Input(input, groups[input - 1], t),
                InputNoise
            );
        return new SimulatedRow
        {
            Time = Grid(0),
            X1 = Input(1),
            X2 = Input(2),
            X3 = Input(3),
            X4 = Input(4),
            X5 = Input(5),
            X6 = Input(6),
            YTime = Grid(
                Shift switch
                {
                    OutputShift.Constant => 1,
                    OutputShift.Random => randomShift,
                    _ => 0,
                }
            ),
            Y = Observe(random, t => beta * Behaviors.Output(groups[0], groups[1], t), OutputNoise),
            G1 = groups[0],
            G2 = groups[1],
            R1 = (float)beta,
            R2 = (float)otherBeta,
        };
    }

    private float[] Observe(Random random, Func<double, double> curve, double noise)
    {
        float[] values =
        [
            .. Enumerable.Range(0, Points).Select(point => (float)Normal.Sample(random, curve(TimeOf(point)), noise)),
        ];
        foreach (
            int point in Combinatorics.GeneratePermutation(Points, random).Take((int)Math.Round(MissingShare * Points))
        )
            values[point] = float.NaN;
        return values;
    }

    private static float[] Grid(double start) =>
        [.. Enumerable.Range(0, Points).Select(point => (float)(start + TimeOf(point)))];

    private static double TimeOf(int point) => point / (Points - 1.0);
}
