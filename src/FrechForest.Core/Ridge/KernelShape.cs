namespace FrechForest.Ridge;

/// <summary>
/// The prior of the smooth part, as a Gaussian process: a linear function plus a Matérn one, in which each run of
/// coordinates has its own relevance. All numbers are logarithms, and variances are relative to that of the noise.
/// </summary>
/// <param name="runOf">The run of each coordinate.</param>
/// <param name="weights">The weight that each coordinate has before any is learned.</param>
/// <param name="parameters">The numbers, at the places that this class names.</param>
internal sealed class KernelShape(int[] runOf, double[] weights, double[] parameters)
{
    /// <summary>The variance of the linear function.</summary>
    public const int Linear = 0;

    /// <summary>The variance of the Matérn function.</summary>
    public const int Curved = 1;

    /// <summary>What squared distances are multiplied by.</summary>
    public const int Sharpness = 2;

    /// <summary>The variance of what the rows of a group share, which does not carry over to new groups.</summary>
    public const int Grouped = 3;

    /// <summary>
    /// After so many, each run has two numbers: how it deviates from the linear variance and the sharpness.
    /// </summary>
    public const int SharedCount = 4;

    public double[] Parameters => parameters;

    /// <summary>The shape at the centre of the prior.</summary>
    public static KernelShape Neutral(int[] runOf, double[] weights) =>
        new(runOf, weights, new double[SharedCount + (2 * (runOf[^1] + 1))]);

    public KernelShape With(double[] others) => new(runOf, weights, others);

    public int LinearPlace(int coordinate) => SharedCount + (2 * runOf[coordinate]);

    public int SharpnessPlace(int coordinate) => LinearPlace(coordinate) + 1;

    /// <summary>What each coordinate is multiplied by in the linear function, beside a variance of the whole.</summary>
    public float[] LinearFactors(double variance = 1) => Factors(parameters[Linear] - Math.Log(variance), LinearPlace);

    /// <summary>What each coordinate is multiplied by before distances are measured.</summary>
    public float[] DistanceFactors() => Factors(parameters[Sharpness], SharpnessPlace);

    private float[] Factors(double shared, Func<int, int> placeOf) =>
        [
            .. weights.Select(
                (weight, coordinate) => (float)Math.Sqrt(weight * Math.Exp(shared + parameters[placeOf(coordinate)]))
            ),
        ];
}
