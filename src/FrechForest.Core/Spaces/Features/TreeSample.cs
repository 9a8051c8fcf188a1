namespace FrechForest.Spaces.Features;

/// <summary>What a feature may learn from before a tree grows.</summary>
/// <param name="Labels">For each row, a few coordinates of its label, the most telling first.</param>
/// <param name="Weights">Each row's weight in the tree. The label of a row of weight 0 must not be read.</param>
/// <param name="Groups">For each row, a number that rows which are held out together share; or null.</param>
internal sealed record TreeSample(double[][] Labels, double[] Weights, int[]? Groups);
