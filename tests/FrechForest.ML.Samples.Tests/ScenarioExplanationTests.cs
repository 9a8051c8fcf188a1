using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples.Tests;

/// <summary>Explanations on the paper's first scenario, in which X1 and X2 decide the output curve.</summary>
public sealed class ScenarioExplanationTests
{
    private static readonly MLContext Context = new(seed: 1);
    private static readonly IDataView Training = new Simulation(200).Load(Context, seed: 1);

    private static readonly Lazy<FrechetForestTransformer> Model = new(() =>
        Context
            .Regression.Trainers.FrechetForest(Simulation.Label(), Simulation.Features(), numberOfTrees: 50)
            .Fit(Training)
    );

    [Fact]
    public void TheTwoInformativeCurvesGetTheCredit()
    {
        var explainer = new FrechetExplainer(Model.Value, Training, backgroundSize: 30);

        FrechetExplanation[] rows = [.. explainer.Explain(new Simulation(10).Load(Context, seed: 2))];

        double[] sizes =
        [
            .. Enumerable.Range(0, 6).Select(input => rows.Average(row => row.Contributions[input].Size)),
        ];
        Assert.InRange(sizes[2..].Max(), 0, sizes[..2].Min() / 20);
        Assert.All(rows, row => Assert.Equal(Simulation.Points, row.Contributions[0].Values.Count));
    }

    [Fact]
    public void RowsOfAThirdBehaviourAreNovel()
    {
        FrechetForestTransformer model = Model.Value.WithOutputs(new() { Novelty = true });
        float[] Novelty(IEnumerable<SimulatedRow> rows) =>
            [.. model.Transform(Context.Data.LoadFromEnumerable(rows)).GetColumn<float>("Novelty")];

        float[] fresh = Novelty(new Simulation(200).Generate(seed: 2));
        float[] other = Novelty(
            new Simulation(300) { Groups = 3 }
                .Generate(seed: 3)
                .Where(row => row.G1 == 3)
        );

        double areaUnderCurve = other.Average(strange => fresh.Average(usual => strange > usual ? 1.0 : 0));
        Assert.InRange(areaUnderCurve, 0.95, 1);
        Assert.Equal(0.5, fresh.Average(), 0.08);
    }
}
