using System.Diagnostics.CodeAnalysis;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;

namespace FrechForest.ML;

/// <summary>
/// A node of a tree. A row goes to the child whose representative is nearer, and left on a tie. Objects are given as a
/// <see cref="double"/> for a scalar, a <see cref="string"/> for a level or class, a <see cref="Curve"/>, the type of a
/// custom space, and otherwise an array of <see cref="double"/> laid out like the column (a sliced Wasserstein image as
/// its projections).
/// </summary>
public sealed class FrechetNode
{
    private readonly FrechetModel _model;
    private readonly Tree _tree;
    private readonly Range[] _ranges;
    private readonly int _index;

    private FrechetNode(FrechetModel model, Tree tree, Range[] ranges, int index) =>
        (_model, _tree, _ranges, _index) = (model, tree, ranges, index);

    /// <summary>Whether the node has no children.</summary>
    [MemberNotNullWhen(
        false,
        nameof(Left),
        nameof(Right),
        nameof(FeatureName),
        nameof(LeftRepresentative),
        nameof(RightRepresentative)
    )]
    public bool IsLeaf => _index < 0;

    /// <summary>The left child.</summary>
    public FrechetNode? Left => IsLeaf ? null : new(_model, _tree, _ranges, _tree.Nodes[_index].LeftChild);

    /// <summary>The right child.</summary>
    public FrechetNode? Right => IsLeaf ? null : new(_model, _tree, _ranges, _tree.Nodes[_index].RightChild);

    /// <summary>The feature that the node splits on.</summary>
    public string? FeatureName => IsLeaf ? null : _model.FeatureName(Split.Feature, Objects.SlotOf(Split.View));

    /// <summary>
    /// The representative of the left child. Where both are the same, the split is between present and missing.
    /// </summary>
    public object? LeftRepresentative => IsLeaf ? null : Present(Split.Left);

    /// <summary>The representative of the right child.</summary>
    public object? RightRepresentative => IsLeaf ? null : Present(Split.Right);

    /// <summary>
    /// How the node compares, for people to read, where the feature has several ways: "slope from 3 to 7", say.
    /// </summary>
    public string? Comparison => IsLeaf ? null : Objects.DescribeView(Split.View);

    /// <summary>Whether a row that misses the feature, or has a level not seen in training, goes right.</summary>
    public bool MissingGoesRight =>
        !IsLeaf && (Objects.Slots is null ? Split.MissingGoesRight : SlotView.Unpack(Split.View).NaNGoesRight);

    /// <summary>The number of training rows in the node, each counted as often as the bootstrap drew it.</summary>
    public int RowCount => Rows.Length;

    internal Split Split => _tree.Nodes[_index].Split;

    private Feature Objects => _model.Forest!.Features[Split.Feature].Objects;

    private ReadOnlySpan<int> Rows => _tree.LeafRows.AsSpan(_tree.RangeOf(_index, _ranges));

    /// <summary>The Fréchet mean of the labels in the node.</summary>
    public object GetPrediction() =>
        _model.Explaining(() =>
            _model.Label.Present(
                _model.Learner.Labels.Mean(new Mixture(_model.Learner.Labels.Count).Of(Rows, _model.Learner.Weights))
            )
        );

    /// <summary>
    /// The positions in the training data, from 0, of the rows in the node, each as often as it was drawn.
    /// </summary>
    public int[] GetTrainingRows() => Array.ConvertAll(Rows.ToArray(), row => _model.Rows.InputPositions[row]);

    internal static FrechetNode RootOf(FrechetModel model, int index)
    {
        Tree tree = model.Forest!.Trees[index].Tree;
        return new FrechetNode(model, tree, tree.RowRanges(), tree.Root);
    }

    private object Present(int representative) =>
        _model.Features[Split.Feature].PresentSlot(Objects.Item(representative), Objects.SlotOf(Split.View));
}
