using FrechForest.ML.Models;
using FrechForest.Runtime;

namespace FrechForest.ML;

/// <summary>A trained and pruned Fréchet tree.</summary>
public sealed class FrechetTreeTransformer : FrechetTransformer
{
    internal FrechetTreeTransformer(
        FrechetModel model,
        FrechetOutputOptions outputs,
        IReadOnlyList<FrechetPruningStep> pruningPath
    )
        : base(model, Calibrator.Fit(model, outputs, Workers.Default)) => PruningPath = [.. pruningPath];

    /// <summary>The root of the chosen subtree.</summary>
    public FrechetNode Root => FrechetNode.RootOf(Trained, 0);

    /// <summary>The number of leaves of the chosen subtree.</summary>
    public int LeafCount => Trained.Forest!.Trees[0].Tree.LeafCount;

    /// <summary>The nested subtrees of cost-complexity pruning, from the largest to the root alone.</summary>
    public IReadOnlyList<FrechetPruningStep> PruningPath { get; }

    /// <summary>The same tree with other output columns.</summary>
    /// <param name="outputs">What scoring should give.</param>
    public FrechetTreeTransformer WithOutputs(FrechetOutputOptions outputs) => new(Trained, outputs, PruningPath);
}
