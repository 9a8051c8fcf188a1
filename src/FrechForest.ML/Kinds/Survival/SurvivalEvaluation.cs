using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using FrechForest.Spaces.Survival;
using Microsoft.ML;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>
/// Evaluates scored survival data. The curves are kept until the last row, since all rows together decide the times of
/// the Brier score and the weights that make up for censoring.
/// </summary>
internal sealed class SurvivalEvaluation : LabelEvaluation
{
    private readonly SurvivalBinding _binding;
    private readonly string _timesName;
    private readonly bool _hasChosenTimes;
    private readonly Func<double[]> _readScore;
    private readonly Func<double[]> _readTimes;
    private readonly Func<double[]> _readSurvival;
    private readonly Func<double[]>? _readIncidence;
    private readonly List<ScoredRow> _rows = [];

    public SurvivalEvaluation(SurvivalBinding binding, RowReader scored, InputSchema schema, ScoreNames names)
    {
        Func<double[]> Vector(string name, string role)
        {
            schema.Find(name).RequireNumbers(role);
            return scored.Slots(name);
        }

        InputColumn score = schema.Find(names.Score);
        score.Require(score.IsNumeric && !score.Layout.IsVector, "a number (the risk of an event)");
        (_binding, _timesName, _readScore) = (binding, names.Times, scored.Slots(names.Score));
        _readSurvival = Vector(names.Beside(SurvivalColumns.Survival), "a survival curve");
        _readTimes = Vector(names.Times, "the times of a survival curve");
        DataViewSchema columns = scored.Row.Schema;
        string incidence = names.Beside(SurvivalColumns.Incidence);
        _readIncidence = columns.GetColumnOrNull(incidence) is null
            ? null
            : Vector(incidence, "each cause's incidence");
        _hasChosenTimes =
            columns[names.Times].Annotations.Schema.GetColumnOrNull(SurvivalColumns.ChosenTimesMark) is not null;
    }

    private SurvivalSource Source => _binding.Source;

    public override bool TryAdd(object label)
    {
        double score = _readScore()[0];
        double[] times = _readTimes(),
            survival = _readSurvival(),
            incidence = _readIncidence?.Invoke() ?? [];
        if (double.IsNaN(score) || survival.Length == 0)
            return false;
        if (survival.Length != times.Length || incidence.Length % times.Length != 0)
            throw new InvalidObjectException($"its curves do not have a value for each time in '{_timesName}'");
        if (!times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second) || !double.IsFinite(times[0]))
            throw new InvalidObjectException($"the times in '{_timesName}' must rise, and none may be missing");
        if (_hasChosenTimes && _rows.Count > 0 && !times.AsSpan().SequenceEqual(_rows[0].Times))
            throw new InvalidObjectException(
                "rows are predicted at different times, so they have no Brier score in common "
                    + "(score them without Outputs.TimeColumnName)"
            );

        // A lone cause's incidence is the rest of the survival curve, and need not be kept.
        float[] chances =
        [
            .. survival.Concat(incidence.Length > times.Length ? incidence : []).Select(chance => (float)chance),
        ];
        if (!Array.TrueForAll(chances, chance => chance is >= 0 and <= 1))
            throw new InvalidObjectException("its curves have a chance that is missing or not between 0 and 1");
        _rows.Add(new ScoredRow(((Outcome)label).FollowedUntil(Source.End), score, times, chances));
        return true;
    }

    public override LabelErrors Summarize(ColumnData labels, bool isFold)
    {
        Outcome[] outcomes = [.. _rows.Select(row => row.Outcome)];
        int observed = outcomes.Max(outcome => outcome.Cause),
            predicted = _rows.Max(row => row.Causes);
        if (!isFold)
            _binding.RequireEvent(outcomes);
        if (!isFold && observed > predicted)
            throw new InvalidObjectException(
                $"the event code {observed} in column '{Source.EventColumn}' is unknown to the model, "
                    + $"whose highest is {predicted}"
            );

        // A label of bools asks only whether an event happened, whatever causes the model tells apart.
        int causes = Source.HasBoolEvents ? 1 : Math.Max(observed, predicted);
        var assessment = new SurvivalAssessment(new BrierScore(outcomes, Source.Start, BrierTimes(outcomes)), causes);
        foreach (ScoredRow row in _rows)
            assessment.Add(row.Outcome, 1, row.Score, row.Curves(causes));
        return new LabelErrors(assessment.Error, assessment.OfPooledEstimate().Error, assessment.Metrics());
    }

    /// <summary>Curves that are known only at the caller's times are judged at those.</summary>
    private double[] BrierTimes(Outcome[] outcomes)
    {
        if (!_hasChosenTimes)
            return BrierScore.DefaultTimes(outcomes, Source.Start, Source.End);
        double end = BrierScore.EndOfFollowUp(outcomes);
        double[] times = [.. _rows[0].Times.Distinct().Where(time => time > Source.Start && time < end)];
        return times.Length > 0
            ? times
            : throw new InvalidObjectException($"none of the times in '{_timesName}' lies within the rows' follow-up");
    }

    /// <summary>Its chances are the survival curve and then, with several causes, the incidence of each.</summary>
    private sealed record ScoredRow(Outcome Outcome, double Score, double[] Times, float[] Chances)
    {
        public int Causes => Math.Max(1, (Chances.Length / Times.Length) - 1);

        public SurvivalCurves Curves(int causes)
        {
            double[][] table = SurvivalCurves.NewTable(causes, Times.Length);
            int given = causes == 1 ? Times.Length : Chances.Length;
            for (int slot = 0; slot < given; slot++)
                table[slot / Times.Length][slot % Times.Length] = Chances[slot];
            if (given == Times.Length)
                table[1] = Array.ConvertAll(table[0], chance => 1 - chance);
            return new SurvivalCurves(Times, table);
        }
    }
}
