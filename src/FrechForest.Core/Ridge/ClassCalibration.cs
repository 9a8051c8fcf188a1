using FrechForest.Numerics;
using FrechForest.Storage;

namespace FrechForest.Ridge;

/// <summary>
/// Turns the scores of classes into probabilities, and keeps their order. Least squares estimates probabilities where
/// classes overlap, but is too timid where they do not. So this mixes the scores as they are with their softmax.
/// </summary>
/// <param name="Sharpness">What the softmax multiplies the scores by: the inverse of its temperature.</param>
/// <param name="PlainShare">The share of the scores as they are, with negative ones raised to 0.</param>
internal sealed record ClassCalibration(double Sharpness, double PlainShare)
{
    private static readonly double[] Sharpnesses =
    [
        .. Enumerable.Range(0, 40).Select(step => 0.5 * Math.Pow(1.14, step)),
    ];
    private static readonly double[] PlainShares = [0, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];

    /// <summary>For each fold, the mean calibration by the likelihood of the other folds; and last, of all.</summary>
    /// <param name="rows">The rows that count.</param>
    /// <param name="scoresOf">A row's held-out scores.</param>
    /// <param name="labels">Each row's class, as a 1 among zeros.</param>
    /// <param name="weights">Each row's weight.</param>
    /// <param name="folds">Each row's fold.</param>
    public static ClassCalibration[] Fit(
        int[] rows,
        Func<int, double[]> scoresOf,
        Matrix<double> labels,
        double[] weights,
        Folds folds
    )
    {
        double size = Math.Min(rows.Length, folds.EffectiveSize(weights));
        double doubt = DoubtAt(size);
        double scale = size / rows.Sum(row => weights[row]);
        double[][] sums =
        [
            .. Enumerable.Range(0, folds.Count).Select(_ => new double[Sharpnesses.Length * PlainShares.Length]),
        ];
        foreach (int row in rows)
        {
            double[] scores = scoresOf(row);
            double[] plain = Clipped(scores);
            int own = labels[row].IndexOf(1);
            int rival = Enumerable
                .Range(0, scores.Length)
                .MaxBy(other => other == own ? double.MinValue : scores[other]);
            int next = 0;
            foreach (double sharpness in Sharpnesses)
            {
                double[] soft = Softmax(scores, sharpness);
                foreach (double share in PlainShares)
                {
                    double LogOf(int @class) => Math.Log(Segment.At(soft[@class], plain[@class], share) + 1e-12);
                    sums[folds.FoldOf[row]][next++] +=
                        scale * weights[row] * Segment.At(LogOf(own), LogOf(rival), doubt);
                }
            }
        }

        return Array.ConvertAll(Folds.Complements(sums), MeanUnder);
    }

    /// <summary>
    /// The chance that a label is taken to be wrong. It keeps a few rows that are all predicted rightly from giving
    /// certainty (Platt 1999).
    /// </summary>
    public static double DoubtAt(double rows) => 0.5 / (rows + 2);

    public static ClassCalibration Load(ModelReader reader) =>
        new(reader.ReadDouble(0, 1000, "a temperature"), reader.ReadDouble(0, 1, "a share"));

    public double[] ProbabilitiesOf(double[] scores) =>
        [.. Softmax(scores, Sharpness).Zip(Clipped(scores), (soft, plain) => Segment.At(soft, plain, PlainShare))];

    public void Save(ModelWriter writer)
    {
        writer.WriteDouble(Sharpness);
        writer.WriteDouble(PlainShare);
    }

    private static ClassCalibration MeanUnder(double[] logLikelihoods)
    {
        double[] shares = Likelihoods.Shares(logLikelihoods);
        return new ClassCalibration(
            Math.Exp(shares.Select((share, i) => share * Math.Log(Sharpnesses[i / PlainShares.Length])).Sum()),
            shares.Select((share, i) => share * PlainShares[i % PlainShares.Length]).Sum()
        );
    }

    private static double[] Softmax(double[] scores, double sharpness) =>
        Likelihoods.Shares(Array.ConvertAll(scores, score => sharpness * score));

    private static double[] Clipped(double[] scores)
    {
        double total = scores.Sum(score => Math.Max(0, score));
        return Array.ConvertAll(scores, score => total > 0 ? Math.Max(0, score) / total : 1.0 / scores.Length);
    }
}
