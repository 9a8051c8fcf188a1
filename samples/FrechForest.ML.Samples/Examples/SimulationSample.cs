using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>
/// From data to a saved model and a report: six curves predict a seventh in the paper's first simulation.
/// </summary>
internal static class SimulationSample
{
    public static void Run(TextWriter output, string outputFolder)
    {
        var ml = new MLContext(seed: 1);
        SimulatedRow[] rows = new Simulation(Rows: 400).Generate(seed: 1);
        IDataView training = ml.Data.LoadFromEnumerable(rows[..320]),
            test = ml.Data.LoadFromEnumerable(rows[320..]);
        output.WriteLine(
            "The paper's first simulation: 320 rows to train on and 80 to test on. Only X1 and X2 bear on the output."
        );

        FrechetColumn label = FrechetColumn.Curve("Y", timeColumnName: "YTime");
        FrechetColumn[] features =
        [
            .. Enumerable.Range(1, 6).Select(input => FrechetColumn.Curve($"X{input}", timeColumnName: "Time")),
        ];
        var options = new FrechetForestTrainer.Options
        {
            Label = label,
            Features = features,
            ComputeImportance = true,
        };
        FrechetForestTransformer forest = ml.Regression.Trainers.FrechetForest(options).Fit(training);
        FrechetTreeTransformer tree = ml.Regression.Trainers.FrechetTree(label, features).Fit(training);

        FrechetMetrics metrics = ml.Regression.EvaluateFrechet(forest.Transform(test), label);
        output.WriteLine($"  Forest, out-of-bag MSE: {forest.OutOfBag.Error:F4}");
        output.WriteLine(
            $"  Forest, test MSE:       {metrics.Error:F4} (explained variance {metrics.ExplainedVariance:F3})"
        );
        output.WriteLine(
            $"  One tree, test MSE:     {ml.Regression.EvaluateFrechet(tree.Transform(test), label).Error:F4}"
        );
        output.WriteLine($"  Noise alone:            {Simulation.OutputNoise * Simulation.OutputNoise:F4}");
        output.WriteLine(
            "  Importance:             "
                + $"{string.Join(", ", forest.FeatureImportance.Select(feature => $"{feature.Name} {feature.Importance:F3}"))}"
        );

        Directory.CreateDirectory(outputFolder);
        string modelPath = Path.Combine(outputFolder, "simulation.zip");
        ml.Model.Save(forest, training.Schema, modelPath);
        ITransformer reloaded = ml.Model.Load(modelPath, out _);
        IDataView scored = reloaded.Transform(test);
        output.WriteLine($"Saved the forest to {modelPath} and reloaded it.");
        output.WriteLine($"  Reloaded, test MSE:     {ml.Regression.EvaluateFrechet(scored, label).Error:F4}");

        static string Start(float[] curve) => string.Join(" ", curve.Take(6).Select(value => $"{value, 5:F2}"));
        output.WriteLine($"  First test curve:       {Start(rows[320].Y)} ...");
        output.WriteLine($"  Its prediction:         {Start(scored.GetColumn<float[]>("Score").First())} ...");

        string reportPath = Path.Combine(outputFolder, "simulation.html");
        forest.SaveReport(reportPath, title: "The paper's first simulation");
        output.WriteLine($"Wrote a report to {reportPath}.");
    }
}
