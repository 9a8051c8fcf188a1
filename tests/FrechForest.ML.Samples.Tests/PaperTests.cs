namespace FrechForest.ML.Samples.Tests;

/// <summary>
/// Each experiment with few trees and seeds, so the limits are wider than the bars of the full command.
/// </summary>
public class PaperTests
{
    private static readonly Study Small = new(Repository.DataFolder, Repetitions: 2) { MostTrees = 25, MostRows = 200 };

    [Fact]
    public void TreesAndForestsLearnTheFirstScenario()
    {
        // The noise alone costs 0.0025, and the mean curve more than 0.2.
        double[] errors = Means(AccuracyExperiments.TwoBehaviors(Small));
        Assert.Equal(3, errors.Length);
        Assert.All(errors, error => Assert.InRange(error, 0.0025, 0.06));
    }

    [Fact]
    public void ThreeBehaviorsGetEasierWithMoreRows()
    {
        double[] errors = Means(AccuracyExperiments.ThreeBehaviors(Small));
        Assert.InRange(errors[1], 0.0025, 0.8 * errors[0]);
    }

    [Fact]
    public void MoreFeaturesAtASplitLowerTheError()
    {
        double[] errors = Means(AccuracyExperiments.Mtry(Small));
        Assert.Equal(errors.OrderDescending(), errors);
        Assert.InRange(errors[^1], 0.0025, errors[0] / 2);
    }

    [Fact]
    public void MoreRandomPairsLowerTheError()
    {
        double[] errors = Means(AccuracyExperiments.Ntry(Small));
        Assert.InRange(errors[^1], 0.0025, 0.85 * errors[0]);
    }

    [Fact]
    public void GapsLeaveTheErrorBelowThatOfBoostingOnCompleteData() =>
        Assert.Equal([true, true, true], RobustnessExperiments.MissingPoints(Small).Select(figure => figure.IsMet));

    [Fact]
    public void ShiftedOutputsCostLittle()
    {
        double[] errors = Means(RobustnessExperiments.Shifts(Small));
        Assert.InRange(errors[1] / errors[0], 0.9, 1.1);
        Assert.InRange(errors[2] / errors[0], 0.7, 2.5);
    }

    [Fact]
    public void TheFirstTwoCurvesLeadInImportance() =>
        Assert.Equal(
            [true, true, true, true],
            RobustnessExperiments.Importance(Small with { Repetitions = 1 }).Select(figure => figure.IsMet)
        );

    [Fact]
    public void ThePurelyRandomTreeApproachesTheBayesRisk()
    {
        double[] ratios = Means(ConsistencyExperiment.Run(Small));
        Assert.Equal(ratios.OrderDescending(), ratios);
        Assert.InRange(ratios[^1], 0.98, 1.05);
    }

    [RealDataFact]
    public void AirQualityBeatsTheHourlyForestAndRanksThePapersLeadersHigh()
    {
        const double HourlyForest = 1.486;
        Figure[] figures = [.. AirQualityExperiment.Run(Small with { Repetitions = 1, MostTrees = 60 })];
        Assert.All(Means(figures[..2]), error => Assert.InRange(error, 0.9, HourlyForest));
        Assert.Superset(
            new HashSet<string> { "Importance of NOx", "Importance of C6H6" },
            figures[2..5].Select(figure => figure.Name).ToHashSet()
        );
    }

    [RealDataFact]
    public void ScalarsAloneAreTheWorstInputs()
    {
        double[] errors = Means(ImageExperiments.MixedInputs(Small with { MostTrees = 15 }));
        Assert.All(errors[1..], error => Assert.InRange(error, 0, errors[0]));
        Assert.InRange(errors[3], 0, 0.8 * errors[0]);
    }

    [RealDataFact]
    public void CurvesTellTheDigitAndLargerLeavesDrawItBetter()
    {
        double[] figures = Means(ImageExperiments.Digits(Small with { Repetitions = 1, MostTrees = 30 }));
        Assert.InRange(figures[0], 0.93, 1);
        Assert.All(figures[2..4], explained => Assert.InRange(explained, Math.Max(0.08, figures[1]), figures[4]));
    }

    private static double[] Means(IEnumerable<Figure> figures) => [.. figures.Select(figure => figure.Ours.Mean)];
}
