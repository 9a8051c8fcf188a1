using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Samples;

/// <summary>A long table, and which part of which curve to forecast.</summary>
/// <param name="Path">The file.</param>
/// <param name="Id">The column that names the subject.</param>
/// <param name="Time">The column of times or dates.</param>
/// <param name="Value">The column to forecast.</param>
/// <param name="Cut">The time, from each subject's first, up to which values are known.</param>
internal sealed record ForecastTask(string Path, string Id, string Time, string Value, double Cut)
{
    public static ForecastTask Of(Arguments arguments)
    {
        var (id, time, value) = (
            arguments.Required("--id"),
            arguments.Required("--time"),
            arguments.Required("--value")
        );
        double cut = arguments.RequiredNumber("--cut");
        return id == time || id == value || time == value
            ? throw new UsageException("--id, --time and --value must name three different columns.")
            : new ForecastTask(arguments.File(), id, time, value, cut);
    }
}

/// <summary>The values of each subject up to a cut predict their later ones, in a file of the user's own.</summary>
internal sealed class ForecastSample(ForecastTask task, TextWriter output, TextWriter error)
{
    private const double RegionLevel = 0.9;

    // A 90% band needs nine held-out errors.
    private const int FewestSubjects = 10;

    private static readonly string[] Predicted = ["Score", "LowerBound", "UpperBound"];

    private readonly MLContext _ml = new(seed: 1);

    /// <summary>Keeps a prediction from hiding a column of the file that has its name.</summary>
    private string? Prefix =>
        new[] { task.Id, task.Time, task.Value }.Intersect([.. Predicted, "ScoreTimes", "Radius"]).Any()
            ? "Forecast"
            : null;

    public void Run(string outputFolder)
    {
        // Warnings wait for the end, so that a mistake gets its one line alone.
        List<string> warnings = [];
        _ml.Log += (_, entry) => warnings.AddRange(entry.Kind == ChannelMessageKind.Warning ? [entry.RawMessage] : []);

        var loading = new CurveLoaderOptions { ColumnKinds = { [task.Value] = LoadedColumnKind.Curve } };
        IDataView data = _ml.Data.LoadCurvesFromTextFile(task.Path, task.Id, task.Time, loading);
        Directory.CreateDirectory(outputFolder);
        output.WriteLine($"Read {data.GetRowCount()} subjects from {task.Path}.");

        FrechetColumn curve = FrechetColumn.Curve(task.Value, task.Time).FromStart();
        var options = new FrechetEnsembleTrainer.Options
        {
            Label = curve.After(task.Cut),
            Features = [curve.Until(task.Cut)],
            Progress = new ProgressBar(error),
        };
        var model = _ml.Regression.Trainers.FrechetEnsemble(options).Fit(data);
        if (model.OutOfBag.RowCount < FewestSubjects)
            throw new InvalidDataException(
                $"Fewer than {FewestSubjects} subjects have a value after the cut: too few to judge a forecast."
            );
        model = model.WithOutputs(new() { RegionLevel = RegionLevel, ColumnPrefix = Prefix });

        var baseline = CarriedForward.Beside(data, model.OutOfBag.Predictions, task.Value, Prefix + "Score");
        output.WriteLine(
            $"Mean squared error of {task.Value} after {task.Cut}, on {baseline.Subjects} held-out subjects:"
        );
        output.WriteLine($"  The ensemble:               {baseline.ModelError:G4}");
        output.WriteLine($"  Last value carried forward: {baseline.Error:G4}");

        string In(string file) => Path.Combine(outputFolder, file);
        Save(model.Transform(data), data, In("forecasts.csv"), observed: []);
        output.WriteLine($"Wrote every subject's forecast, with {RegionLevel:0%} bounds, to {In("forecasts.csv")}.");
        Save(model.OutOfBag.Predictions, data, In("held-out.csv"), observed: [task.Value]);
        output.WriteLine($"Wrote the later values, beside forecasts that did not see them, to {In("held-out.csv")}.");
        model.SaveReport(In("forecast.html"));
        output.WriteLine($"Wrote a report to {In("forecast.html")}.");
        warnings.ForEach(warning => error.WriteLine($"warning: {warning}"));
    }

    private void Save(IDataView predictions, IDataView data, string path, string[] observed) =>
        _ml.Data.SavePredictions(
            predictions,
            path,
            new PredictionSaverOptions
            {
                InputData = data,
                IdColumnName = task.Id,
                StartColumnName = task.Time,
                TimeColumnName = Prefix + "ScoreTimes",
                ValueColumnNames = [.. observed, .. Predicted.Select(name => Prefix + name)],
            }
        );
}
