using System.Diagnostics;
using System.Globalization;
using FrechForest.ML;
using FrechForest.ML.Samples;
using Microsoft.ML;
using Microsoft.ML.Data;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>The ensemble beside the forest on plain tables, on digits, and on many rows.</summary>
internal static class EnsembleTables
{
    private const int Rows = 2000;

    public static void PrintTables()
    {
        PrintTable("Friedman 1", 10, x =>
            (10 * Math.Sin(Math.PI * x[0] * x[1])) + (20 * Math.Pow(x[2] - 0.5, 2)) + (10 * x[3]) + (5 * x[4])
        );
        PrintTable("A linear table of 20 columns", 20, x =>
            x.Select((value, column) => value * (1.0 + (column % 5))).Sum()
        );
        PrintTable("A table with one step", 10, x => x[0] > 0.4 && x[1] < 0.7 ? 5 : 0);
    }

    public static void PrintDigits()
    {
        var (training, test) = DigitAccuracy.Load();
        var contest = Contest.Of(classifies: true, FrechetColumn.Image("Pixels"));
        EnsembleArchives.Row(
            "Digits, accuracy",
            contest.Grade(contest.Ensemble, training, test),
            contest.Grade(contest.Forest, training, test),
            ""
        );
    }

    public static void PrintScaling()
    {
        double[] Run(string learner) =>
            Array.ConvertAll(Child.Run(Child.Self("ensemble", "scaling-row", learner)).Split(' '), text =>
                double.Parse(text, CultureInfo.InvariantCulture)
            );
        var (ensemble, forest) = (Run(nameof(Contest.Ensemble)), Run(nameof(Contest.Forest)));
        Measure.Beside(
            "Scenario 1, n = 100,000, processor time to fit",
            $"{ensemble[0]:F0} s",
            $"{forest[0]:F0} s",
            $"{ensemble[0] / forest[0]:F1}× the forest's"
        );
        Measure.Beside("The same, peak memory of the process", $"{ensemble[1]:F2} GB", $"{forest[1]:F2} GB", "");
    }

    /// <summary>Prints the seconds of one fit on two threads, and the gigabytes of this process at its peak.</summary>
    public static void FitAndPrint(string learner)
    {
        var contest = new Contest(Simulation.Label(), Simulation.Features()) { Threads = 2 };
        IEstimator<ITransformer> trainer = learner == nameof(Contest.Forest) ? contest.Forest : contest.Ensemble;
        IDataView data = Context.Data.LoadFromEnumerable(new Simulation(100_000).Generate(1));
        double seconds = Measure.ProcessorSeconds(() => trainer.Fit(data));
        Console.Write($"{seconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9}");
    }

    /// <summary>The columns are uniform on (0, 1), and the label has standard normal noise.</summary>
    private static void PrintTable(string name, int columns, Func<float[], double> truth)
    {
        var random = new Random(101);
        var schema = SchemaDefinition.Create(typeof(TableRow));
        schema[nameof(TableRow.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, columns);
        TableRow Draw(int row)
        {
            float[] features = [.. Enumerable.Range(0, columns).Select(_ => random.NextSingle())];
            return new TableRow(
                features,
                (float)(truth(features) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1))
            );
        }

        IDataView Load() => Context.Data.LoadFromEnumerable([.. Enumerable.Range(0, Rows).Select(Draw)], schema);
        var (training, test) = (Load(), Load());
        var contest = Contest.Of(classifies: false, FrechetColumn.Scalars(nameof(TableRow.Features)));
        double Grade(IEstimator<ITransformer> trainer) => contest.Grade(trainer, training, test);
        EnsembleArchives.Row(
            $"{name}, n = {Rows:N0}, test MSE",
            Grade(contest.Ensemble),
            Grade(contest.Forest),
            $"FastTree {Grade(Context.Regression.Trainers.FastTree()):F3}, noise 1"
        );
    }

    private sealed record TableRow(float[] Features, float Label);
}
