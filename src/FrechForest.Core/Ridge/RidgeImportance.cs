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
        var rises = new List<(int Row, Dictionary<(int Feature, int Slot), double> BySlot)>();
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

        Importance Over(Func<Dictionary<(int, int), double>, double> riseOf) =>
            Summarize([
                .. rises.Select(rise => (parts.Folds.GroupOf[rise.Row], data.Weights[rise.Row], riseOf(rise.BySlot))),
            ]);
        (int, int)[] slots =
        [
            .. data.Features.SelectMany(
                (feature, index) => Enumerable.Range(0, feature.SlotCount).Select(slot => (index, slot))
            ),
        ];
        HashSet<(int, int)> exchanged = [.. rises.SelectMany(rise => rise.BySlot.Keys)];
        Importance none = Over(_ => 0);
        return workers.Map(slots.Length, i =>
            exchanged.Contains(slots[i]) ? Over(own => own.GetValueOrDefault(slots[i])) : none
        );
    }

    /// <summary>
    /// For each row and feature, or slot of a sparse one, the mean rise in loss when it comes from another row.
    /// </summary>
    private static Dictionary<(int, int), double>[] RisesOf(
        RidgeModel model,
        TrainingSet data,
        int[] rows,
        int seed,
        Workers workers
    )
    {
        ILookup<int, int> termsOf = model
            .Function.Terms.SelectMany((term, index) => term.Map.Features.Select(feature => (feature, index)))
            .ToLookup(pair => pair.feature, pair => pair.index);
        int exchanges = Math.Min(8, (FewestExchanges + rows.Length - 1) / rows.Length);
        var rises = new Dictionary<(int, int), double>[rows.Length];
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
                rises[i] = [];
                foreach (IGrouping<int, int> terms in termsOf)
                {
                    double[] SumsWith(FeatureValue value)
                    {
                        double[] sums = NewSums();
                        values[terms.Key] = value;
                        foreach (int term in terms)
                            evaluator.Add(term, values, sums);
                        return sums;
                    }

                    Feature feature = data.Features[terms.Key];
                    double[] own = SumsWith(feature.ValueOf(rows[i]));
                    for (int exchange = 0; exchange < exchanges; exchange++)
                    {
                        foreach (var (slot, value) in Exchanges(feature, rows[i], donor: random.Next(data.Count)))
                        {
                            double[] sums = SumsWith(value);
                            Spans.AddScaled(sums, own, -1);
                            Spans.AddScaled(sums, whole, 1);
                            double rise = (LossAt(rows[i], sums) - loss) / exchanges;
                            rises[i][(terms.Key, slot)] = rises[i].GetValueOrDefault((terms.Key, slot)) + rise;
                        }
                    }

                    values[terms.Key] = feature.ValueOf(rows[i]);
                }
            };
        });
        return rises;
    }

    /// <summary>
    /// What a row's feature becomes with the donor's object or, if it is sparse, with each of its slots.
    /// </summary>
    private static IEnumerable<(int Slot, FeatureValue Value)> Exchanges(Feature feature, int row, int donor)
    {
        if (feature.Slots is not { } table)
            return [(0, feature.ValueOf(donor))];
        return (table.Rows[row], table.Rows[donor]) is ({ } own, { } other)
            ? own.Indices.Union(other.Indices).Select(slot => (slot, FeatureValue.Of(own.With(slot, other[slot]))))
            : [];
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
