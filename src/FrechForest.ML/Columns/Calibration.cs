using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.ML.Columns;

/// <summary>A model's output options, with what they need from its held-out predictions.</summary>
/// <param name="Outputs">The options.</param>
/// <param name="Radius">That of a region in the label's distance, for a row whose error scale is one.</param>
/// <param name="Scale">Widens or narrows a row's region; null when all rows get one width.</param>
/// <param name="ForLabel">What only the kind of label knows how to use.</param>
internal sealed record Calibration(
    FrechetOutputOptions Outputs,
    double Radius = 0,
    ErrorScale? Scale = null,
    LabelCalibration? ForLabel = null
);

/// <summary>The part of a <see cref="Calibration"/> that is a label's own, such as a curve's band.</summary>
internal abstract record LabelCalibration
{
    public abstract void Save(ModelWriter writer);
}

/// <summary>The training rows that have a held-out prediction, as a calibration sees them.</summary>
/// <param name="Learner">Gives the predictions.</param>
/// <param name="Rows">The rows.</param>
/// <param name="Scales">The error scale of each training row.</param>
/// <param name="Weights">The weight of each training row.</param>
/// <param name="Groups">The group of each training row.</param>
/// <param name="Workers">The threads.</param>
internal sealed record HeldOutRows(
    ILearner Learner,
    int[] Rows,
    double[] Scales,
    double[] Weights,
    int[] Groups,
    Workers Workers
)
{
    /// <summary>A result for each of <see cref="Rows"/>, from the row and its held-out mean.</summary>
    public (int Row, T Value)[] Map<T>(Func<int, object, T> measure)
    {
        var results = new (int Row, T Value)[Rows.Length];
        Workers.Run(Rows.Length, () =>
        {
            IHeldOutPredictor predictor = Learner.CreateHeldOutPredictor();
            return position =>
            {
                int row = Rows[position];
                results[position] = (row, measure(row, predictor.Predict(row)!));
            };
        });
        return results;
    }

    public ConformalSample SampleOf(IEnumerable<(int Row, double Value)> values) =>
        new(values.Select(entry => (entry.Value, Weights[entry.Row], Groups[entry.Row])));
}
