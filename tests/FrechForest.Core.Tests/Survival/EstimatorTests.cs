using System.Globalization;
using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Survival;

namespace FrechForest.Core.Tests.Survival;

/// <summary>
/// The reference values are those of R's survival package, for 20 weighted subjects with ties and two causes.
/// </summary>
public sealed class EstimatorTests
{
    private static readonly JsonNode Reference = JsonNode.Parse(
        File.ReadAllText(Path.Combine(Repository.Root, "tests/FrechForest.Core.Tests/Reference/survival.json"))
    );

    private static readonly double[] Weights = Numbers("inputs", "weight");
    private static readonly double[] Ones = [.. Weights.Select(_ => 1.0)];
    private static readonly double[] Times = Numbers("any_event", "time");

    private static readonly Outcome[] Outcomes =
    [
        .. Numbers("inputs", "time").Zip(Numbers("inputs", "event"), (time, code) => new Outcome(time, (int)code)),
    ];

    public static TheoryData<string, int> Causes =>
        new()
        {
            { "any_event", 0 },
            { "cause_1", 1 },
            { "cause_2", 2 },
        };

    [Theory]
    [MemberData(nameof(Causes))]
    public void KaplanMeierAndNelsonAalenAgreeWithR(string name, int cause)
    {
        var table = LifeTable.Of(Outcomes, 2, Weights);
        double Hazard(double time) => table.Hazards[cause].Where((_, step) => table.Times[step] <= time).Sum();

        AssertClose(Numbers(name, "nelson_aalen"), Times.Select(Hazard));
        AssertClose(
            Numbers(name, "kaplan_meier"),
            LifeTable.Of(Only(cause), 1, Weights).Estimate().At(Times).Chances[0]
        );
    }

    [Fact]
    public void AMeanOfRowsOrOfTheirMeansIsTheAalenJohansenEstimate()
    {
        var labels = new SurvivalLabels(Outcomes, 0, double.PositiveInfinity);
        var parts = new Mixture(20).Of([0, 1, 2], Weights);
        foreach (int[] leaf in Enumerable.Range(3, 17).Chunk(6))
            parts.Means.Add((labels.Mean(new Mixture(20).Of(leaf, Weights)), leaf.Sum(row => Weights[row])));

        Assert.All([labels.MeanOfAll(Weights), labels.Mean(parts)], mean =>
        {
            double[][] chances = labels.Resolve(mean).At(Times).Chances;
            AssertClose(Numbers("aalen_johansen", "event_free"), chances[0]);
            AssertClose(Numbers("aalen_johansen", "cause_1"), chances[1]);
            AssertClose(Numbers("aalen_johansen", "cause_2"), chances[2]);
        });
    }

    [Theory]
    [MemberData(nameof(Causes))]
    public void ConcordanceAgreesWithR(string name, int cause)
    {
        double[] risks = Numbers("inputs", "risk");
        Assert.Equal(
            (double)Reference[name]["concordance_unweighted"]["c"],
            Concordance.Of(Outcomes, risks, Ones, cause),
            12
        );
        Assert.Equal(
            (double)Reference[name]["concordance_weighted"]["c"],
            Concordance.Of(Outcomes, risks, Weights, cause),
            12
        );
    }

    [Theory]
    [MemberData(nameof(Causes))]
    public void TheSplitScoresAddUpToTheLogRankStatisticOfR(string name, int cause)
    {
        var criterion = new LogRankCriterion(new EventGrid(cause == 0 ? Only(0) : Outcomes), 2, Ones);
        double[] groups = Numbers("inputs", "group");
        JsonNode test = Reference[name]["log_rank_unweighted"];

        criterion.BeginNode([.. Enumerable.Range(0, 20)]);
        Vector128<double> excess = criterion.ExcessEvents(
            [.. Enumerable.Range(0, 20).Where(row => groups[row] == 0)],
            Math.Max(1, cause)
        );

        Assert.Equal((double)test["observed"][0] - (double)test["expected"][0], Vector128.Sum(excess), 12);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 8.5)]
    [InlineData(1, 20)]
    public void APseudoValueIsTheEstimatePlusItsDerivativeInTheRowsWeight(int cause, double time)
    {
        const double Nudge = 1e-7;
        double Incidence(int nudged) =>
            LifeTable
                .Of(Outcomes, 2, [.. Weights.Select((weight, row) => row == nudged ? weight + Nudge : weight)])
                .Estimate()
                .At(cause, time);
        var values = new PseudoValues(LifeTable.Of(Outcomes, 2, Weights), Weights.Sum(), cause, time);

        Assert.All(Outcomes, (outcome, row) =>
            Assert.Equal(
                Incidence(-1) + (Weights.Sum() * (Incidence(row) - Incidence(-1)) / Nudge),
                values.Of(outcome),
                1e-5
            )
        );
    }

    [Fact]
    public void AnyCoordinatesGiveValidCurvesAndABlendAveragesThem()
    {
        var labels = new SurvivalLabels(Outcomes, 0, double.PositiveInfinity);
        LabelChart chart = labels.FitChart(Weights);
        object pooled = labels.MeanOfAll(Weights);
        var random = new Random(1);
        foreach (double scale in new[] { 0.3, 1, 3, 1e30 }.SelectMany(scale => Enumerable.Repeat(scale, 20)))
        {
            object mean = chart.MeanAt([
                .. Enumerable.Range(0, chart.Width).Select(_ => scale * (random.NextDouble() - 0.3)),
            ]);
            double[][] chances = labels.Resolve(mean).Chances;
            var blend = new Mixture(20);
            blend.Means.AddRange([(mean, 1), (pooled, 3)]);

            Assert.Equal(chances[0].OrderDescending(), chances[0]);
            Assert.All(chances[1..], incidence => Assert.Equal(incidence.Order(), incidence));
            Assert.All(chances.SelectMany(curve => curve), chance => Assert.InRange(chance, 0, 1 + 1e-12));
            Assert.All(labels.Times, (_, step) => Assert.Equal(1, chances.Sum(curve => curve[step]), 12));
            AssertClose(
                [.. chances[0].Zip(labels.Resolve(pooled).Chances[0], (own, all) => (own + (3 * all)) / 4)],
                labels.Resolve(labels.Mean(blend)).Chances[0]
            );
        }
    }

    [Fact]
    public void TheChartGivesThePooledCurveBack()
    {
        var labels = new SurvivalLabels(Only(0), 0, 8);
        LabelChart chart = labels.FitChart(Weights);
        object pooled = labels.MeanOfAll(Weights);

        AssertClose(
            labels.Resolve(pooled).Chances[0],
            labels.Resolve(chart.MeanAt(chart.CoordinatesOfMean(pooled))).Chances[0]
        );
    }

    [Fact]
    public void WithManyEventTimesTheGridStaysSmallAndTheEstimateClose()
    {
        var random = new Random(1);
        Outcome[] outcomes =
        [
            .. Enumerable.Range(0, 5000).Select(_ => new Outcome(-Math.Log(random.NextDouble()), random.Next(2))),
        ];
        var labels = new SurvivalLabels(outcomes, 0, double.PositiveInfinity);
        SurvivalCurves rounded = labels.Resolve(labels.MeanOfAll([.. outcomes.Select(_ => 1.0)])),
            exact = LifeTable.Of(outcomes, 1).Estimate();

        Assert.Equal(500, labels.Times.Length);
        Assert.All(labels.Brier.Times, time => Assert.Equal(exact.At(0, time), rounded.At(0, time), 0.01));
    }

    /// <summary>The baselines give the score of each training fold's own estimate on the held-out fold.</summary>
    [RealDataFact]
    public void TheBrierScoreAgreesWithThePublishedBaselines()
    {
        string[] lines = File.ReadAllLines(Repository.DataFile("survival/baselines.csv"));
        Assert.Equal(6, lines.Length);
        foreach (string[] cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            double Cell(string name) =>
                double.Parse(cells[Array.IndexOf(lines[0].Split(','), name)], CultureInfo.InvariantCulture);
            JsonNode[] subjects =
            [
                .. File.ReadLines(Repository.DataFile($"survival/{cells[0]}.jsonl"))
                    .Select(line => JsonNode.Parse(line)),
            ];
            Outcome[] Where(Func<int, bool> isWanted) =>
                [
                    .. subjects
                        .Where(row => isWanted((int)row["fold"]))
                        .Select(row => new Outcome((double)row["time"], (int)row["event"])),
                ];
            double Score(int fold)
            {
                Outcome[] training = Where(other => other != fold),
                    test = Where(other => other == fold);
                var brier = new BrierScore(training, 0, BrierScore.DefaultTimes(training, 0, Cell("horizon")));
                int cause = (int)Cell("cause");
                double[] predicted = LifeTable.Of(training, 2).Estimate().At(brier.Times).Chances[cause];
                var sums = new double[100];
                Array.ForEach(test, outcome => brier.Add(sums, outcome, 1.0 / test.Length, cause, predicted));
                return brier.Integrate(sums);
            }

            Assert.Equal(Cell("ibs_km"), Enumerable.Range(0, 5).Average(Score), 1e-6);
        }
    }

    private static double[] Numbers(string part, string name) =>
        [.. Reference[part][name].AsArray().Select(number => (double)number)];

    private static Outcome[] Only(int cause) =>
        Array.ConvertAll(Outcomes, outcome =>
            outcome with
            {
                Cause = (cause == 0 ? outcome.IsEvent : outcome.Cause == cause) ? 1 : 0,
            }
        );

    private static void AssertClose(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-12);
}
