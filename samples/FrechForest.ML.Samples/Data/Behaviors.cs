using static System.Math;

namespace FrechForest.ML.Samples;

/// <summary>The typical curves of the paper's simulations. Indices count from 1, as they do there.</summary>
public static class Behaviors
{
    /// <summary>The paper's f: the typical curve of an input in a group.</summary>
    public static double Input(int input, int group, double t) =>
        (input, group) switch
        {
            (1 or 3, 1) or (5, 3) => (0.5 * t) + (0.1 * Sin(6 * t)),
            (1 or 3, 2) or (2 or 6, 3) => 0.3 - (0.7 * Pow(t - 0.45, 2)),
            // The paper prints f₁,₃ equal to f₁,₁, which would make two groups look alike. It takes the formula of f₃,₃
            // here.
            (2 or 4, 1) or (1 or 3, 3) => (2 * Pow(t - 0.5, 2)) - (0.3 * t),
            (2 or 4, 2) or (4, 3) => 0.2 - (0.3 * t) + (0.1 * Cos(8 * t)),
            (5, 1) => (0.5 * t * t) - (0.15 * Sin(5 * t)),
            (5, 2) => 0.5 * t * t,
            (6, 1) => (0.6 * Log(t + 1)) - (0.3 * Sin(5 * t)),
            (6, 2) => (0.6 * Log(t + 1)) + (0.3 * Sin(5 * t)),
            _ => throw new ArgumentOutOfRangeException(nameof(input), "There are 6 inputs and 3 groups."),
        };

    /// <summary>The paper's g: the typical output for the groups of the first two inputs.</summary>
    public static double Output(int firstGroup, int secondGroup, double t) =>
        (firstGroup, secondGroup) switch
        {
            (1, 1) => t + (0.3 * Sin(10 * (t + 1))),
            (1, 2) => t + (2 * Pow(t - 0.7, 2)),
            (1, 3) => 0.2 - (0.3 * t) + (0.1 * Cos(8 * t)),
            (2, 1) => (1.5 * Exp(-Pow(t - 0.5, 2) / 0.5)) - (0.1 * (t + 1) * Cos(10 * t)),
            (2, 2) => Log(13 * (t + 0.2)) / (1 + t),
            (2, 3) => Pow(t - 0.42, 2),
            (3, 1) => (0.6 * Log(t + 1)) + (0.3 * Sin(5 * t)),
            (3, 2) => (0.5 * t * t) - (0.2 * Sin(5 * t)),
            (3, 3) => 0.15 + (0.7 * t * Sin(3 * t)),
            _ => throw new ArgumentOutOfRangeException(nameof(firstGroup), "There are 3 groups."),
        };
}
