using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Learning;

/// <summary>
/// A trained learner. It turns a row into a mean of the labels, and predicts each training row without that row's own
/// label. Output columns, regions, evaluation and reports need no more. It is safe to share between threads.
/// </summary>
internal interface ILearner
{
    /// <summary>The seed of its random draws.</summary>
    int Seed { get; }

    LabelSet Labels { get; }

    /// <summary>The weight of each training row.</summary>
    double[] Weights { get; }

    /// <summary>Whether <see cref="CreateHeldOutPredictor"/> works.</summary>
    bool HasHeldOutPredictions { get; }

    /// <summary>The permutation importance of each feature; empty if it was not computed.</summary>
    IReadOnlyList<Importance> Importance { get; }

    IRowScorer CreateScorer();

    IHeldOutPredictor CreateHeldOutPredictor();
}

/// <summary>Predicts new rows, one at a time. One thread owns it.</summary>
internal interface IRowScorer
{
    /// <summary>A mean, in the form that the learner's <see cref="LabelSet"/> reads.</summary>
    object Predict(ReadOnlySpan<FeatureValue> row);

    /// <summary>The training rows that weigh most for the row that was predicted last, heaviest first.</summary>
    (int Row, double Weight)[] Neighbors(int count);
}

/// <summary>Predicts training rows as if they were new. One thread owns it.</summary>
internal interface IHeldOutPredictor
{
    /// <summary>A mean that owes nothing to the row's label; null if the learner has none for this row.</summary>
    object? Predict(int row);
}

/// <summary>The rise in held-out error when a feature's objects are permuted among the rows.</summary>
internal readonly record struct Importance(double Mean, double StandardError);
