namespace FrechForest.Benchmarks;

/// <summary>The table that sets the ensemble beside the forest.</summary>
internal static class EnsembleBenchmarks
{
    private static readonly Dictionary<string, Action> Sections = new()
    {
        ["ucr"] = EnsembleArchives.PrintUcr,
        ["uea"] = EnsembleArchives.PrintUea,
        ["tser"] = EnsembleArchives.PrintTser,
        ["tasks"] = EnsembleTasks.Print,
        ["air"] = EnsembleAirQuality.PrintAccuracy,
        ["tables"] = EnsembleTables.PrintTables,
        ["digits"] = EnsembleTables.PrintDigits,
        ["air-speed"] = () => Child.OnOneThread(EnsembleAirQuality.PrintSpeed, "ensemble-air-speed-rows"),
        ["scaling"] = EnsembleTables.PrintScaling,
    };

    /// <summary>Prints the named sections, or all, and returns the exit code.</summary>
    public static int Run(string[] names)
    {
        if (names is ["scaling-row", var learner])
        {
            EnsembleTables.FitAndPrint(learner);
            return 0;
        }

        if (names.Except(Sections.Keys).Any())
        {
            Console.Error.WriteLine($"After 'ensemble' give nothing, or some of: {string.Join(", ", Sections.Keys)}.");
            return 2;
        }

        Console.WriteLine("| Task | Ensemble | Forest | Beside |\n|---|---|---|---|");
        foreach (string name in names.Length > 0 ? names : [.. Sections.Keys])
            Sections[name]();
        return 0;
    }
}
