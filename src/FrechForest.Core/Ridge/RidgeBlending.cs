using FrechForest.Learning;
using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>How a prediction is put together.</summary>
/// <param name="Shares">The share of each part, in the order of <see cref="PartKind"/>.</param>
/// <param name="PartnerShare">The share that is left to another learner.</param>
/// <param name="Calibration">For classes, the way from the blended scores to probabilities.</param>
internal sealed record Blend(double[] Shares, double PartnerShare, ClassCalibration? Calibration);

/// <summary>Blends the parts of a ridge, with each other and perhaps with the predictions of another learner.</summary>
/// <param name="parts">The parts.</param>
/// <param name="partner">Makes a predictor of that learner's held-out predictions.</param>
internal sealed class RidgeBlending(RidgeParts parts, Func<IHeldOutPredictor>? partner = null)
{
    // More rows would not change a few shares.
    private const int MostCells = 1 << 21;

    // Of the prior on the shares.
    private const double Precision = 8;
    private const double ClassPrecision = 12;

    private Targets Targets => parts.Targets;

    private int PartCount => parts.Parts.Count;

    public RidgeLearner Fit()
    {
        int most = Math.Max(1000, MostCells / Math.Max(64, parts.Chart.Width));
        int[] rows =
        [
            .. Enumerable.Range(0, parts.Data.Count).Where(row => row % (1 + (parts.Data.Count / most)) == 0),
        ];
        var partnered = new double[]?[parts.Data.Count];
        if (partner is not null)
        {
            parts.Workers.Run(rows.Length, () =>
            {
                IHeldOutPredictor predictor = partner();
                return i =>
                    partnered[rows[i]] = predictor.Predict(rows[i]) is { } mean
                        ? parts.Chart.CoordinatesOfMean(mean)
                        : null;
            });
            rows = Array.FindAll(rows, row => partnered[row] is not null);
        }

        bool areClasses = parts.Data.Labels.IsCategorical;
        double[] prior = Prior(areClasses);
        double[][] shares =
            rows.Length < 2 ? [.. Enumerable.Repeat(prior, parts.Folds.Count + 1)]
            : areClasses
                ? ClassStacking.Fit(rows, row => PredictionsOf(row, partnered[row]), parts, prior, ClassPrecision)
            : Stacking.Fit(rows, row => ErrorsOf(row, partnered[row]), parts, prior, Precision);
        Matrix<float> heldOut = BlendHeldOut(shares);

        double[] ScoresOf(int row)
        {
            double[] scores = Targets.Basis.CoordinatesOf(heldOut[row]);
            double share = PartnerShare(shares[parts.Folds.FoldOf[row]]);
            return partnered[row] is { } other
                ? [.. scores.Zip(other, (own, theirs) => Segment.At(own, theirs, share))]
                : scores;
        }

        ClassCalibration[]? calibrations = areClasses
            ? ClassCalibration.Fit(rows, ScoresOf, Targets.Observed, parts.Weights, parts.Folds)
            : null;
        Blend[] blends =
        [
            .. shares.Select((own, fold) => new Blend(SharesByKind(own), PartnerShare(own), calibrations?[fold])),
        ];
        return new RidgeLearner(
            new RidgeModel(parts.Table.Landmarks, FunctionOf(shares[^1]), parts.Chart, Targets.Basis, blends[^1]),
            parts.Folds.CanHoldOut ? new HeldOutTable(heldOut, parts.Folds.FoldOf, blends[..^1]) : null,
            parts.Data.Labels,
            parts.Data.Weights,
            parts.Seed
        );
    }

    /// <summary>The mean of the parts under some shares, which need not add up to one.</summary>
    public RidgeFunction FunctionOf(double[] shares)
    {
        double total = shares.Take(PartCount).Sum();
        return RidgeFunction.Of(
            [
                .. parts
                    .Parts.Zip(shares)
                    .Where(pair => pair.Second > 0)
                    .Select(pair => (pair.First.Solve(), pair.Second / total)),
            ],
            Targets.Basis.Components
        );
    }

    /// <summary>
    /// For classes the patterns start ahead, since they are the best single part far more often than not.
    /// </summary>
    private double[] Prior(bool areClasses)
    {
        double WeightOf(RidgePart part) =>
            !areClasses
                ? 1
                : part.Kind switch
                {
                    PartKind.Patterns => 3,
                    PartKind.Kernel => 0.5,
                    _ => 0.1,
                };
        double[] weights = [.. parts.Parts.Select(WeightOf), .. partner is null ? Array.Empty<double>() : [1]];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private double PartnerShare(double[] shares) => partner is null ? 0 : Math.Min(1, shares[^1]);

    private double[] SharesByKind(double[] shares) =>
        Array.ConvertAll(Enum.GetValues<PartKind>(), kind =>
            Math.Min(1, parts.Parts.Zip(shares).Where(pair => pair.First.Kind == kind).Sum(pair => pair.Second))
        );

    /// <summary>A row for each part, and then one for the partner.</summary>
    private Matrix<double> PredictionsOf(int row, double[]? partnered)
    {
        var predictions = new Matrix<double>(PartCount + (partnered is null ? 0 : 1), parts.Chart.Width);
        for (int k = 0; k < predictions.Rows; k++)
            (k < PartCount ? Targets.Basis.CoordinatesOf(parts.Parts[k].HeldOut.ForBlending[row]) : partnered!).CopyTo(
                predictions[k]
            );
        return predictions;
    }

    /// <summary>A label with gaps counts as much as a whole one, as it does in the labels' loss.</summary>
    private Matrix<double> ErrorsOf(int row, double[]? partnered)
    {
        ReadOnlySpan<double> label = partnered is null ? Targets.Observed[row] : LabelBeside(row, partnered);
        double scale =
            Math.Sqrt(label.Length / Math.Max(1.0, label.Length - label.Count(double.NaN))) / Targets.Basis.Unit;
        Matrix<double> errors = PredictionsOf(row, partnered);
        for (int k = 0; k < errors.Rows; k++)
        {
            for (int i = 0; i < label.Length; i++)
                errors[k, i] = double.IsNaN(label[i]) ? 0 : scale * (errors[k, i] - label[i]);
        }

        return errors;
    }

    /// <summary>An outlier counts as far as the partner foresaw it, for then it was no accident.</summary>
    private double[] LabelBeside(int row, double[] partnered)
    {
        double[] label = parts.Chart.CoordinatesOfLabel(row);
        for (int i = 0; i < label.Length; i++)
        {
            double pulledIn = Targets.Observed[row, i];
            if (!double.IsNaN(pulledIn))
                label[i] = Math.Clamp(partnered[i], Math.Min(pulledIn, label[i]), Math.Max(pulledIn, label[i]));
        }

        return label;
    }

    private Matrix<float> BlendHeldOut(double[][] shares)
    {
        var blended = new Matrix<float>(parts.Data.Count, Targets.Basis.Components);
        for (int row = 0; row < blended.Rows; row++)
        {
            double[] own = shares[parts.Folds.FoldOf[row]];
            double total = own.Take(PartCount).Sum();
            for (int k = 0; k < PartCount; k++)
            {
                // The partner may have no prediction of this row, even where it has the whole share.
                float share = (float)(total > 0 ? own[k] / total : 1.0 / PartCount);
                for (int component = 0; component < blended.Columns; component++)
                    blended[row, component] += share * parts.Parts[k].HeldOut.ForReporting[row, component];
            }
        }

        return blended;
    }
}
