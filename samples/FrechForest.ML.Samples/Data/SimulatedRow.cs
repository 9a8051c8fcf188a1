using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>One individual of the paper's simulations, with the draws that made it.</summary>
public record SimulatedRow
{
    /// <summary>The times of the six inputs: 0, 0.05, … 1.</summary>
    [VectorType(Simulation.Points)]
    public float[] Time { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X1 { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X2 { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X3 { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X4 { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X5 { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] X6 { get; set; } = [];

    /// <summary>The times of the output, which may be shifted.</summary>
    [VectorType(Simulation.Points)]
    public float[] YTime { get; set; } = [];

    [VectorType(Simulation.Points)]
    public float[] Y { get; set; } = [];

    /// <summary>The group of <see cref="X1"/>, from 1.</summary>
    public int G1 { get; set; }

    /// <summary>The group of <see cref="X2"/>, from 1.</summary>
    public int G2 { get; set; }

    /// <summary>The paper's β: the amplitude of the first two inputs and of the output.</summary>
    public float R1 { get; set; }

    /// <summary>The paper's β′: the amplitude of the other inputs.</summary>
    public float R2 { get; set; }
}

/// <summary>An individual of the second scenario, with an image of the digit <c>G1</c> and one of <c>G2</c>.</summary>
public sealed record MixedRow : SimulatedRow
{
    public MixedRow(SimulatedRow curves, float[] first, float[] second)
        : base(curves) => (I1, I2) = (first, second);

    [VectorType(Mnist.Side, Mnist.Side)]
    public float[] I1 { get; set; }

    [VectorType(Mnist.Side, Mnist.Side)]
    public float[] I2 { get; set; }
}

/// <summary>An individual of the third scenario, whose curves decide a digit from 1 to 8.</summary>
public sealed record DigitRow : SimulatedRow
{
    public DigitRow(SimulatedRow curves, uint digit, float[] image)
        : base(curves) => (Digit, Image) = (digit, image);

    [KeyType(10)]
    public uint Digit { get; set; }

    [VectorType(Mnist.Side, Mnist.Side)]
    public float[] Image { get; set; }
}
