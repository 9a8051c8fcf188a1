using FrechForest.Runtime;
using FrechForest.Spaces.Labels;

namespace FrechForest.Learning;

/// <summary>A learner's error on new data, estimated from its held-out predictions of the training rows.</summary>
/// <param name="Losses">Each row's squared distance from its prediction, or NaN if it has none.</param>
/// <param name="Error">The weighted mean of the losses.</param>
/// <param name="Variance">The same for the constant prediction, the Fréchet mean of all labels.</param>
internal sealed record HeldOutEstimate(double[] Losses, double Error, double Variance)
{
    public static HeldOutEstimate Of(ILearner learner, Workers workers)
    {
        LabelSet labels = learner.Labels;
        double[] losses = LossesOf(labels, learner.CreateHeldOutPredictor, workers);
        object constant = labels.MeanOfAll(learner.Weights);
        double[] spreads = workers.Map(labels.Count, row =>
            double.IsNaN(losses[row]) ? double.NaN : labels.ScoreLoss(row, constant)
        );
        double error = WeightedMean(losses, learner.Weights);
        double variance = WeightedMean(spreads, learner.Weights);

        // Labels that are all equal have no variance. What the constant's score differs from them by is its rounding.
        bool isOnlyRounding = error <= 2 * variance && !labels.Identity.AsSpan().ContainsAnyExcept(labels.Identity[0]);
        return isOnlyRounding ? new HeldOutEstimate(losses, 0, 0) : new HeldOutEstimate(losses, error, variance);
    }

    /// <summary>
    /// The share of a variance that an error leaves explained. Where nothing varies, no error explains it all.
    /// </summary>
    public static double Explained(double error, double variance)
    {
        if (variance == 0)
            return error == 0 ? 1 : 0;
        return 1 - (error / variance);
    }

    public static double[] LossesOf(LabelSet labels, Func<IHeldOutPredictor> createPredictor, Workers workers)
    {
        var losses = new double[labels.Count];
        workers.Run(losses.Length, () =>
        {
            IHeldOutPredictor predictor = createPredictor();
            return row => losses[row] = predictor.Predict(row) is { } mean ? labels.ScoreLoss(row, mean) : double.NaN;
        });
        return losses;
    }

    /// <summary>Rows whose loss is NaN take no part.</summary>
    public static double WeightedMean(double[] losses, double[] weights)
    {
        double sum = 0;
        double total = 0;
        for (int row = 0; row < losses.Length; row++)
        {
            if (double.IsNaN(losses[row]))
                continue;
            sum += weights[row] * losses[row];
            total += weights[row];
        }

        return sum / total;
    }
}
