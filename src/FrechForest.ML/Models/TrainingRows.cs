using FrechForest.Learning;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Which rows of the input were used, and how much each counts.</summary>
/// <param name="InputCount">The rows of the input, used or not.</param>
/// <param name="InputPositions">The position in the input of each training row, increasing.</param>
/// <param name="Weights">The weight of each training row.</param>
internal sealed record TrainingRows(int InputCount, int[] InputPositions, double[] Weights)
{
    /// <summary>
    /// Lighter rows count as weightless, which keeps ratios and products of weights from underflowing.
    /// </summary>
    public const double LeastWeight = 1e-60;

    /// <inheritdoc cref="TrainingSet.Groups"/>
    public int[]? Groups { get; init; }

    public static TrainingRows Load(ModelReader reader)
    {
        int inputCount = reader.ReadInteger(1, Limits.Rows, "the number of rows");
        int[] positions = reader.ReadIntegers(0, inputCount - 1, "a row's position");
        double[] weights = reader.ReadDoubles();
        ModelReader.Require(
            positions.Length > 0 && positions.Zip(positions.Skip(1)).All(pair => pair.First < pair.Second),
            "its rows are out of order"
        );
        ModelReader.Require(
            weights.Length == positions.Length && weights.All(weight => weight >= LeastWeight),
            "its weights do not match its rows"
        );
        int[] groups = reader.Version == 1 ? [] : reader.ReadIntegers(0, positions.Length - 1, "a row's group");
        ModelReader.Require(
            groups.Length == 0 || (groups.Length == positions.Length && !RowGroups.Sizes(groups).Contains(0)),
            "its groups do not match its rows"
        );
        return new TrainingRows(inputCount, positions, weights) { Groups = groups.Length == 0 ? null : groups };
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteInteger(InputCount);
        writer.WriteIntegers(InputPositions);
        writer.WriteDoubles(Weights);
        writer.WriteIntegers(Groups);
    }
}
