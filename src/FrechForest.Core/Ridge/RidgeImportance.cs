using FrechForest.Learning;
using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>
/// The permutation importance of a ridge's features. A fit can reproduce its own rows from noise, so each third of the
/// groups is scored by a ridge that was fitted to the others, once as it is and once with a feature taken from another
/// row.
/// </summary>
internal static class RidgeImportance
{
    public const int Refits = 3;

    private const int MostRowsOfARefit = 300;

    // Few rows are permuted several times, so that the luck of one permutation does not decide.
    private const int FewestExchanges = 150;

    public static Importance[] Of(RidgeParts parts, Workers workers, Action refitDone)
    {
        TrainingSet data = parts.Data;
        var rises = new List<(int Row, double[] ByFeature)>();
        for (int third = 0; third < Refits; third++)
        {
            bool IsLeftOut(int row) => parts.Folds.FoldOf[row] % Refits == third;
            int[] rows = [.. Enumerable.Range(0, data.Count).Where(IsLeftOut)];
            if (parts.Folds.CanHoldOut && rows.Length > 0)
            {
                TrainingSet others = data with
                {
                    Weights = [.. data.Weights.Select((weight, row) => IsLeftOut(row) ? 0 : weight)],
                };
                RidgeModel model = new RidgeBlending(
                    new RidgeParts(others, parts.Chart, parts.Table, parts.Seed, workers, () => { })
                )
                    .Fit()
                    .Model;
                RandomStream.For(parts.Seed, -3 - third).Shuffle(rows);
                rows = [.. rows.Take(MostRowsOfARefit)];
                rises.AddRange(rows.Zip(RisesOf(model, data, rows, parts.Seed, workers)));
            }

            refitDone();
        }

        return workers.Map(data.Features.Length, feature =>
            Summarize([
                .. rises.Select(rise =>
                    (parts.Folds.GroupOf[rise.Row], data.Weights[rise.Row], rise.ByFeature[feature])
                ),
            ])
        );
    }

    /// <summary>For each row and feature, the mean rise in loss when the feature comes from another row.</summary>
    private static double[][] RisesOf(RidgeModel model, TrainingSet data, int[] rows, int seed, Workers workers)
    {
        ILookup<int, int> termsOf = model
            .Function.Terms.SelectMany((term, index) => term.Map.Features.Select(feature => (feature, index)))
            .ToLookup(pair => pair.feature, pair => pair.index);
        int exchanges = Math.Min(8, (FewestExchanges + rows.Length - 1) / rows.Length);
        var rises = new double[rows.Length][];
        workers.Run(rows.Length, () =>
        {
            var evaluator = new RidgeEvaluator(model.Function);
            double[] NewSums() => new double[evaluator.SumCount];
            double LossAt(int row, double[] sums) =>
                data.Labels.Loss(row, model.MeanAt(model.Basis.CoordinatesOf(evaluator.Finish(sums)), model.Blend));
            return i =>
            {
                FeatureValue[] values = Array.ConvertAll(data.Features, feature => feature.ValueOf(rows[i]));
                double[] whole = NewSums();
                evaluator.Sum(values, whole);
                double loss = LossAt(rows[i], whole);
                var random = RandomStream.For(seed, int.MaxValue - rows[i]);
                rises[i] = new double[values.Length];
                foreach (IGrouping<int, int> terms in termsOf)
                {
                    double[] SumsWith(int row)
                    {
                        double[] sums = NewSums();
                        values[terms.Key] = data.Features[terms.Key].ValueOf(row);
                        foreach (int term in terms)
                            evaluator.Add(term, values, sums);
                        return sums;
                    }

                    double[][] exchanged =
                    [
                        .. Enumerable.Range(0, exchanges).Select(_ => SumsWith(random.Next(data.Count))),
                    ];
                    double[] own = SumsWith(rows[i]);
                    foreach (double[] sums in exchanged)
                    {
                        Spans.AddScaled(sums, own, -1);
                        Spans.AddScaled(sums, whole, 1);
                        rises[i][terms.Key] += (LossAt(rows[i], sums) - loss) / exchanges;
                    }
                }
            };
        });
        return rises;
    }

    /// <summary>The weighted mean, and its standard error over the groups.</summary>
    private static Importance Summarize((int Group, double Weight, double Rise)[] rows)
    {
        double total = rows.Sum(row => row.Weight);
        double mean = rows.Sum(row => row.Weight / total * row.Rise);
        double[] deviations =
        [
            .. rows.GroupBy(row => row.Group).Select(group => group.Sum(row => row.Weight / total * (row.Rise - mean))),
        ];
        return deviations.Length < 2
            ? new Importance(double.NaN, double.NaN)
            : new Importance(
                mean,
                Math.Sqrt(Spans.Dot(deviations, deviations) * deviations.Length / (deviations.Length - 1))
            );
    }
}
