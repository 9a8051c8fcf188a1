using FrechForest.Spaces.Labels;

namespace FrechForest.ML.Columns;

/// <summary>What an evaluation found.</summary>
/// <param name="Error">The mean loss.</param>
/// <param name="Variance">The same for the best constant prediction.</param>
/// <param name="Survival">Further figures, for a time to an event.</param>
internal sealed record LabelErrors(double Error, double Variance, FrechetSurvivalMetrics? Survival = null);

/// <summary>The columns of scored data that hold a prediction.</summary>
/// <param name="Score">The score.</param>
/// <param name="Times">Its times, where it has any.</param>
internal sealed record ScoreNames(string Score, string Times)
{
    /// <summary>Another output column of the same model, which has the score's prefix.</summary>
    public string Beside(string output) =>
        Score.EndsWith(OutputNames.Score, StringComparison.Ordinal)
            ? Score[..^OutputNames.Score.Length] + output
            : output;
}

/// <summary>Sets the predictions of scored data against their labels, in one pass.</summary>
internal abstract class LabelEvaluation
{
    /// <summary>Takes in the current row; false if it has no prediction.</summary>
    public abstract bool TryAdd(object label);

    /// <param name="labels">Those of the rows that were taken in, of which there is at least one.</param>
    /// <param name="isFold">Whether the rows are a fold, in which chance may leave what whole data should have.</param>
    public abstract LabelErrors Summarize(ColumnData labels, bool isFold);
}

/// <summary>For labels whose loss follows from their own row.</summary>
internal sealed class MeanLoss(Func<object, double> lossOf) : LabelEvaluation
{
    private double _total;

    public override bool TryAdd(object label)
    {
        double loss = lossOf(label);
        if (double.IsNaN(loss))
            return false;
        _total += loss;
        return true;
    }

    public override LabelErrors Summarize(ColumnData labels, bool isFold)
    {
        LabelSet set = labels.FitLabel().Labels;
        object constant = set.MeanOfAll([.. Enumerable.Repeat(1.0, set.Count)]);
        double variance = Enumerable.Range(0, set.Count).Average(row => set.ScoreLoss(row, constant));
        return new LabelErrors(_total / set.Count, variance);
    }
}
