using FrechForest.ML;
using FrechForest.ML.Samples;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>What explanations cost beside plain scoring, and how well they do, on scenario 1.</summary>
internal static class ExplanationCosts
{
    private const int Rows = 1000;

    private static readonly SimulatedRow[] Training = new Simulation(Rows).Generate(seed: 101);
    private static readonly SimulatedRow[] Fresh = new Simulation(Rows).Generate(seed: 102);

    public static void Print()
    {
        FrechetForestTransformer forest = Workloads.Fit(Training, Workloads.ScenarioOptions(seed: 101));
        PrintOutputs(forest);
        PrintExplainer("forest", forest);
        PrintExplainer(
            "ensemble",
            Workloads
                .Context.Regression.Trainers.FrechetEnsemble(
                    new FrechetEnsembleTrainer.Options
                    {
                        Label = Simulation.Label(),
                        Features = Simulation.Features(),
                        NumberOfTrees = Workloads.ScenarioTrees,
                        Seed = 101,
                    }
                )
                .Fit(View(Training))
        );
        PrintNovelty(forest.WithOutputs(new() { Novelty = true }));
    }

    private static void PrintOutputs(FrechetForestTransformer forest)
    {
        FrechetForestTransformer both = forest.WithOutputs(new() { Novelty = true, Leaves = true });
        IDataView fresh = View(Fresh);

        // The first comparison should not pay for compiling the scorer.
        Measure.InRounds(() => ProcessorSeconds(() => Read(forest.Transform(fresh), "Score")), count: 15);
        Compare(
            "Score, with Leaves and Novelty on but not read",
            forest,
            () => Read(both.Transform(fresh), "Score"),
            Rows
        );
        Compare("Score and Leaves", forest, () => Read(both.Transform(fresh), "Score", "Leaves"), Rows);
        Compare("Score and Novelty", forest, () => Read(both.Transform(fresh), "Score", "Novelty"), Rows);
        Compare("Fitting the novelty score", forest, () =>
            Read(forest.WithNovelty(View(Training)).Transform(View(Fresh[..1])), "Novelty")
        );
    }

    private static void PrintExplainer(string name, ITransformer model)
    {
        IDataView fresh = View(Fresh);
        var explainer = new FrechetExplainer(model, fresh);
        FrechetExplanation[] rows = [.. explainer.Explain(fresh).Take(20)];
        var groups = new Dictionary<string, string[]> { ["informative"] = ["X1", "X2"] };
        Compare($"Making an explainer, {name}", model, () => _ = new FrechetExplainer(model, fresh));
        Compare($"Contributions of a row, {name}", model, () => _ = explainer.Explain(fresh).First());
        Compare($"Those of a curve over time, {name}", model, () => rows[0].GetContributionsOverTime("X1"));
        Compare($"Partial dependence on a mode, {name}", model, () => explainer.GetPartialDependence("X1"));
        Compare($"Importance of a group, {name}", model, () => explainer.GetGroupImportance(groups));

        double Credit(Range inputs) => rows.Sum(row => row.Contributions.Take(inputs).Sum(part => part.Size));
        double share = Credit(..2) / Credit(..);
        Measure.Row($"Share of the contributions that X1 and X2 get, {name}", $"{share:P1}", "by chance 33%", "");
    }

    private static void PrintNovelty(FrechetForestTransformer model)
    {
        float[] Novelty(IEnumerable<SimulatedRow> rows) =>
            [.. model.Transform(View([.. rows])).GetColumn<float>("Novelty")];
        float[] usual = Novelty(Fresh);
        double gap = usual.Order().Select((value, rank) => Math.Abs(value - ((rank + 0.5) / usual.Length))).Max();
        Measure.Row("Novelty of fresh rows, largest gap from uniform", $"{gap:F3}", "", "");

        SimulatedRow[] others = new Simulation(Rows).Generate(seed: 103);
        (string Name, IEnumerable<SimulatedRow> Rows)[] generators =
        [
            (
                "X1 has a third behaviour",
                new Simulation(Rows) { Groups = 3 }
                    .Generate(seed: 103)
                    .Where(row => row.G1 == 3)
            ),
            (
                "X3 is shifted up by 0.2",
                others.Select(row => row with { X3 = [.. row.X3.Select(value => value + 0.2f)] })
            ),
            ("X4 runs backwards", others.Select(row => row with { X4 = [.. row.X4.AsEnumerable().Reverse()] })),
            ("X2 comes from another row", others.Zip(Fresh, (row, donor) => row with { X2 = donor.X2 })),
        ];
        foreach (var (name, rows) in generators)
        {
            double area = Novelty(rows)
                .Average(strange => usual.Average(plain => (1 + Math.Sign(strange - plain)) / 2.0));
            Measure.Row($"Novelty, AUC where {name}", $"{area:F3}", "by chance 0.5", "");
        }
    }

    /// <summary>Prints the processor time of an action, for each of its rows, beside that of scoring a row.</summary>
    private static void Compare(string task, ITransformer model, Action action, int rows = 1)
    {
        IDataView scored = model.Transform(View(Fresh));
        (double Ours, double Plain)[] rounds = Measure.InRounds(
            () => (ProcessorSeconds(action) / rows, ProcessorSeconds(() => Read(scored, "Score")) / Rows),
            count: 4
        );
        var (ours, plain) = (rounds.Min(round => round.Ours), rounds.Min(round => round.Plain));
        string ratio = ours < 100 * plain ? $"{ours / plain:F2}" : $"{ours / plain:N0}";
        Measure.Row(task, $"{1000 * ours:G3} ms", $"scoring a row {1000 * plain:G3} ms", $"{ratio}× the time");
    }

    /// <summary>Of all threads. The action is repeated, because the clock of processor time is coarse.</summary>
    private static double ProcessorSeconds(Action action)
    {
        GC.Collect();
        TimeSpan start = Environment.CpuUsage.TotalTime;
        for (int repetitions = 1; ; repetitions++)
        {
            action();
            if ((Environment.CpuUsage.TotalTime - start).TotalSeconds is > 0.2 and double seconds)
                return seconds / repetitions;
        }
    }

    private static IDataView View(SimulatedRow[] rows) => Workloads.Context.Data.LoadFromEnumerable(rows);

    private static void Read(IDataView scored, params string[] columns)
    {
        using DataViewRowCursor cursor = scored.GetRowCursor(columns.Select(name => scored.Schema[name]));
        Action Reader<T>(string name)
        {
            ValueGetter<T> get = cursor.GetGetter<T>(scored.Schema[name]);
            T value = default!;
            return () => get(ref value);
        }

        Action[] readers = Array.ConvertAll(columns, name => name switch
            {
                "Novelty" => Reader<float>(name),
                "Leaves" => Reader<VBuffer<int>>(name),
                _ => Reader<VBuffer<float>>(name),
            });
        while (cursor.MoveNext())
            Array.ForEach(readers, read => read());
    }
}
