using FrechForest.Learning;
using FrechForest.ML.Drawings;
using FrechForest.Spaces.Survival;
using static System.FormattableString;

namespace FrechForest.ML.Kinds.Survival;

/// <summary>
/// Describes a report's charts of held-out survival curves: examples, calibration and the Brier score.
/// </summary>
internal sealed class SurvivalCharts
{
    private const int FewestRowsInGroup = 20;
    private const string HeldOut = "Each row is predicted without its own outcome.";

    private static readonly double[] ExampleRanks = [0.05, 0.3, 0.5, 0.7, 0.95];

    private static readonly string[][] GroupNames =
    [
        ["all rows"],
        ["lower risk", "higher risk"],
        ["low risk", "middle", "high risk"],
        ["lowest risk", "lower", "higher", "highest risk"],
    ];

    private readonly SurvivalLabel _label;
    private readonly SurvivalLabels _labels;
    private readonly ILearner _learner;
    private readonly IHeldOutPredictor _predictor;
    private readonly int[] _inputPositions;

    // The start and the times of the curves' steps; and for each state, the predicted rows from the lowest risk up.
    private readonly double[] _times;
    private readonly int[][] _ranked;

    public SurvivalCharts(SurvivalLabel label, ILearner learner, int[] inputPositions)
    {
        (_label, _labels, _learner, _inputPositions) = (label, label.Labels, learner, inputPositions);
        _predictor = learner.CreateHeldOutPredictor();
        _times = [label.Binding.Source.Start, .. _labels.Times];
        (int Row, double[] Risks)[] rows =
        [
            .. from row in Enumerable.Range(0, _labels.Count)
            let mean = _predictor.Predict(row)
            where mean is not null
            let curves = _labels.Resolve(mean).At(_labels.Times)
            select (row, States.Select(curves.Risk).ToArray()),
        ];
        _ranked = [.. States.Select(state => rows.OrderBy(row => row.Risks[state]).Select(row => row.Row).ToArray())];
    }

    /// <summary>A lone cause needs no panel, since its incidence is the rest of the survival curve.</summary>
    private IEnumerable<int> States => Enumerable.Range(0, _labels.Causes == 1 ? 1 : _labels.Causes + 1);

    /// <summary>A line that holds each value until the next time.</summary>
    public static Vertex[] Steps(double[] times, double[] values) =>
        [
            .. times.SelectMany(
                (time, i) =>
                    i == 0 || values[i] == values[i - 1]
                        ? new Vertex[] { new(time, values[i]) }
                        : [new(time, values[i - 1]), new(time, values[i])]
            ),
        ];

    public ChartDrawing[] All()
    {
        SurvivalAssessment assessment = _label.AssessHeldOut(_learner);
        FrechetSurvivalMetrics model = assessment.Metrics(),
            pooled = assessment.OfPooledEstimate().Metrics();
        string time = _label.Binding.Name;
        return
        [
            new(
                "predictions",
                "Predicted survival curves",
                $"{HeldOut} The rows shown run from low risk to high, and count from 0. "
                    + "A dot marks the time at which the row had its event or was censored.",
                time,
                [Examples()]
            ),
            new(
                "calibration",
                "Calibration by risk group",
                $"{HeldOut} The rows are grouped by predicted risk. A group's mean prediction is solid, and what "
                    + "happened to it is dashed: its Kaplan-Meier curve, or for a cause its Aalen-Johansen curve. "
                    + "The two should lie close, except late, when few rows are left.",
                time,
                [.. States.Select(Calibration)]
            ),
            new(
                "brier",
                "Brier score over time",
                "The mean squared error of the predicted chance, weighted to make up for censored rows. "
                    + "The further it lies below the dashed line, the more the features tell.",
                time,
                [.. States.Select(state => Brier(state, model, pooled))]
            ),
        ];
    }

    private static string TitleOf(int state) => state == 0 ? "Event-free" : Invariant($"Cause {state}");

    private static string AxisOf(int state) => state == 0 ? "survival" : "cumulative incidence";

    private static double ShadeOf(int index, int count) => count == 1 ? 0 : index / (count - 1.0);

    private static ChartPanel Brier(int state, FrechetSurvivalMetrics model, FrechetSurvivalMetrics pooled)
    {
        if (state > 0)
            (model, pooled) = (model.Causes[state - 1], pooled.Causes[state - 1]);
        static Vertex[] Line(FrechetSurvivalMetrics metrics) =>
            [.. metrics.BrierScores.Select(point => new Vertex(point.Time, point.Score))];
        return new ChartPanel(
            TitleOf(state),
            Invariant($"integrated {model.IntegratedBrierScore:G3}, against {pooled.IntegratedBrierScore:G3}"),
            "Brier score",
            [
                new("this model", Line(model), Shade: 0),
                new("one curve for all rows", Line(pooled), null, IsDashed: true),
            ]
        );
    }

    private SurvivalCurves Predicted(int row) => _labels.Resolve(_predictor.Predict(row)!).At(_times);

    private ChartPanel Examples()
    {
        int[] ranked = _ranked[0];
        int[] rows = [.. ExampleRanks.Select(rank => ranked[(int)(rank * ranked.Length)]).Distinct()];
        IEnumerable<ChartLine> LinesOf(int row, int index)
        {
            var (curves, outcome) = (Predicted(row), _labels.Outcomes[row]);
            string ending =
                !outcome.IsEvent ? "censored"
                : _labels.Causes == 1 ? "event"
                : Invariant($"cause {outcome.Cause}");
            var end = new Vertex(outcome.Time, curves.At(0, outcome.Time));
            Vertex[] steps = Steps(_times, curves.Chances[0]);
            double shade = ShadeOf(index, rows.Length);
            yield return new(
                Invariant($"row {_inputPositions[row]}, {ending}"),
                end.X > _times[^1] ? [.. steps, end] : steps,
                shade
            );
            yield return new(null, [end], shade);
        }

        return new ChartPanel(
            TitleOf(0),
            Invariant($"{rows.Length} of {ranked.Length:N0} rows"),
            AxisOf(0),
            [.. rows.SelectMany(LinesOf)]
        );
    }

    private ChartPanel Calibration(int state)
    {
        int[] ranked = _ranked[state];
        int count = Math.Clamp(ranked.Length / FewestRowsInGroup, 1, GroupNames.Length);
        IEnumerable<ChartLine> LinesOf(string name, int group)
        {
            int[] rows = ranked[(group * ranked.Length / count)..((group + 1) * ranked.Length / count)];
            double[] weights = Array.ConvertAll(rows, row => _learner.Weights[row]);
            Outcome[] outcomes = Array.ConvertAll(rows, row => _labels.Outcomes[row]);
            double last = outcomes.Max(outcome => outcome.Time);
            double[] followed = [.. _times.Where(time => time < last), Math.Min(last, _times[^1])];
            SurvivalCurves observed = LifeTable.Of(outcomes, _labels.Causes, weights).Estimate().At(followed);
            yield return new(name, Steps(_times, MeanPrediction(rows, weights, state)), ShadeOf(group, count));
            yield return new(null, Steps(followed, observed.Chances[state]), ShadeOf(group, count), IsDashed: true);
        }

        return new ChartPanel(
            TitleOf(state),
            Invariant($"{ranked.Length / count:N0} rows a group"),
            AxisOf(state),
            [.. GroupNames[count - 1].SelectMany(LinesOf)]
        );
    }

    private double[] MeanPrediction(int[] rows, double[] weights, int state)
    {
        var mean = new double[_times.Length];
        double total = weights.Sum();
        foreach (var (row, weight) in rows.Zip(weights))
        {
            double[] chances = Predicted(row).Chances[state];
            for (int i = 0; i < mean.Length; i++)
                mean[i] += weight / total * chances[i];
        }

        return mean;
    }
}
