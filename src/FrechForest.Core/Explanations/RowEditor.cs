using FrechForest.Learning;
using FrechForest.Spaces.Features;

namespace FrechForest.Explanations;

/// <summary>Predicts a row whose features change a few at a time. One thread owns it.</summary>
internal sealed class RowEditor(ILearner learner, int featureCount)
{
    private readonly IRowScorer _scorer = learner.CreateScorer();
    private readonly FeatureValue[] _row = new FeatureValue[featureCount];
    private object? _mean;

    public void Set(FeatureValue[] row)
    {
        for (int feature = 0; feature < row.Length; feature++)
            Set(feature, row[feature]);
    }

    public void Set(int feature, FeatureValue value)
    {
        if (!value.IsSameAs(_row[feature]))
            (_row[feature], _mean) = (value, null);
    }

    /// <summary>It may give the same object again while the prediction stays the same.</summary>
    public object Predict() => _mean ??= _scorer.Predict(_row);
}
