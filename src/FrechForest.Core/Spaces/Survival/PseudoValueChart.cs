using FrechForest.Spaces.Distributions;
using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Survival;

/// <summary>
/// Survival labels as their pseudo-values at a few times, the knots, for each cause in turn. Between and beyond the
/// knots, a curve takes its shape from that of all rows together.
/// </summary>
internal sealed class PseudoValueChart : LabelChart
{
    private const int MostKnots = 8;
    private const double Bend = 0.02;

    private readonly SurvivalLabels _labels;
    private readonly double[] _knots;
    private readonly PseudoValues[] _values;
    private readonly SurvivalCurves _pooled;

    public PseudoValueChart(SurvivalLabels labels, double[] weights)
    {
        double[] times = labels.Times;
        int judged = Math.Max(1, SurvivalCurves.CountUpTo(times, labels.Brier.Times[^1]));
        double Knot(int number) => times[((number * judged) - 1) / MostKnots];
        _knots = [.. Enumerable.Range(1, MostKnots).Select(Knot).Distinct()];

        var table = LifeTable.Of(labels.Outcomes, labels.Causes, weights);
        double total = weights.Sum();
        (_labels, _pooled) = (labels, table.Estimate().At(times));
        _values =
        [
            .. from cause in Enumerable.Range(1, labels.Causes)
            from knot in _knots
            select new PseudoValues(table, total, cause, knot),
        ];
    }

    public override int Width => _values.Length;

    public override double[] CoordinatesOfLabel(int row) =>
        Array.ConvertAll(_values, values => values.Of(_labels.Outcomes[row]));

    public override double[] CoordinatesOfMean(object mean) =>
        [.. _labels.Resolve(mean).At(_knots).Chances.Skip(1).SelectMany(incidence => incidence)];

    public override object MeanAt(double[] coordinates)
    {
        double[][] incidences = [.. coordinates.Chunk(_knots.Length).Select(RisingChances)];
        double[] times = _labels.Times;
        var curves = new SurvivalCurves(times, SurvivalCurves.NewTable(_labels.Causes, times.Length));
        int done = 0;
        for (int knot = 0; knot < _knots.Length; knot++)
        {
            int end = SurvivalCurves.CountUpTo(times, _knots[knot]);
            double[] rises =
            [
                .. incidences.Select((chances, i) => Math.Max(0, chances[knot] - curves.AfterSteps(i + 1, done))),
            ];
            Spread(curves, done, end, rises);
            done = end;
        }

        Extend(curves, done);
        return new SurvivalMean(curves);
    }

    /// <summary>Sets a step from the one before it. No more rows fail than are left.</summary>
    private static void Advance(SurvivalCurves curves, int step, double[] rises)
    {
        double left = curves.AfterSteps(0, step),
            wanted = rises.Sum();
        double scale = wanted > left ? left / wanted : 1;
        curves.Chances[0][step] = Math.Max(0, left - wanted);
        for (int cause = 1; cause <= rises.Length; cause++)
            curves.Chances[cause][step] = curves.AfterSteps(cause, step) + (scale * rises[cause - 1]);
    }

    /// <summary>Values near 0 and 1 are bent and not cut off, so that the safest rows still keep their order.</summary>
    private static double[] RisingChances(double[] values)
    {
        static double AboveZero(double value) => value >= Bend ? value : Bend * Bend / ((2 * Bend) - value);
        double[] rising = IsotonicFit.Of(values, [.. values.Select(_ => 1.0)]);
        return Array.ConvertAll(rising, value => value < 0.5 ? AboveZero(value) : 1 - AboveZero(1 - value));
    }

    /// <summary>Shares each cause's rise among some steps, as the pooled curve falls over them.</summary>
    private void Spread(SurvivalCurves curves, int first, int end, double[] rises)
    {
        double fall = _pooled.AfterSteps(0, first) - _pooled.AfterSteps(0, end);
        for (int step = first; step < end; step++)
        {
            double share =
                fall > 0 ? (_pooled.AfterSteps(0, step) - _pooled.Chances[0][step]) / fall : 1.0 / (end - first);
            Advance(curves, step, Array.ConvertAll(rises, rise => share * rise));
        }
    }

    /// <summary>Past the last knot, the row's hazard stays the multiple of the pooled one that it has been.</summary>
    private void Extend(SurvivalCurves curves, int first)
    {
        double ratio = Math.Log(curves.AfterSteps(0, first)) / Math.Log(_pooled.AfterSteps(0, first));
        ratio = ratio > 0 ? ratio : 1;
        for (int step = first; step < curves.Times.Length; step++)
        {
            double before = _pooled.AfterSteps(0, step),
                pooledFall = before - _pooled.Chances[0][step];
            double scale =
                pooledFall > 0
                    ? curves.AfterSteps(0, step) * (1 - Math.Pow(1 - (pooledFall / before), ratio)) / pooledFall
                    : 0;
            double RiseOf(int cause) => scale * (_pooled.Chances[cause][step] - _pooled.AfterSteps(cause, step));
            Advance(curves, step, [.. Enumerable.Range(1, curves.Causes).Select(RiseOf)]);
        }
    }
}
