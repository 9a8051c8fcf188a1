using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.Core.Tests.Trees;

/// <summary>Shorthand for growing trees on plain numbers.</summary>
internal static class Growing
{
    public static Workers OneThread { get; } = new(1, CancellationToken.None);

    public static double[] Uniform(int count, int seed) =>
        new Random(seed) is var random ? [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())] : [];

    public static VectorLabels Labels(double[] values) => new([.. values.Select(value => new[] { value })], 1);

    public static TrainingSet Data(LabelSet labels, params Feature[] features) =>
        new(features, labels, [.. Enumerable.Repeat(1.0, labels.Count)]);

    public static TrainingPlan Plan(TrainingSet data, TreeSettings settings, bool isLoneTree = true) =>
        isLoneTree
            ? TrainingPlan.ForLoneTree(data, settings, 0, 0, OneThread)
            : TrainingPlan.ForForest(data, settings, 1, 0, OneThread);

    public static Tree Maximal(TrainingSet data, TreeSettings settings) =>
        TreeSelection.Fit(Plan(data, settings), 0, false, OneThread, () => { }).Tree;

    public static BaggedTree[] Bag(TrainingSet data, int trees, bool importance = false) =>
        Bagging.Grow(
            Plan(data, new TreeSettings(), isLoneTree: false),
            new ForestSettings(new TreeSettings(), true, importance),
            0,
            trees,
            OneThread,
            () => { }
        );

    public static double SumOfSquares(IEnumerable<double> values) =>
        values.ToArray() is var all && all.Average() is var mean ? all.Sum(value => Math.Pow(value - mean, 2)) : 0;
}
