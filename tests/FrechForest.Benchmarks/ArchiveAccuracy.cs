namespace FrechForest.Benchmarks;

/// <summary>Test accuracy on sets of the time series archives, with default options, beside extra trees.</summary>
internal static class ArchiveAccuracy
{
    private static readonly int[] Seeds = [.. Enumerable.Range(101, 10)];

    public static void Print()
    {
        var headline = new[] { "GunPoint", "ItalyPowerDemand", "ArrowHead", "OSULeaf" }
            .Select(name => PrintSet(name, hasBar: false))
            .ToArray();
        double ours = headline.Average(set => set.Ours),
            flat = headline.Average(set => set.Flat);
        Measure.Row("Mean of those four", $"{ours:F3}", $"ExtraTrees {flat:F3}", $"{ours - flat:+0.000;-0.000}");
        foreach (string name in new[] { "BasicMotions", "JapaneseVowels", "Covid3Month", "Tecator" })
            PrintSet(name, hasBar: true);
    }

    private static (double Ours, double Flat) PrintSet(string name, bool hasBar)
    {
        var set = new ArchiveSet(name);
        double[] ours = [.. Seeds.Select(seed => set.Grade(set.Predict(seed)))];
        double[] flat =
        [
            .. FlatTrees
                .Run(Seeds.Select(set.Flat))
                .Select(result => set.Grade(result.Predictions.Select(row => row[0]))),
        ];
        double difference = ours.Average() - flat.Average(),
            shortfall = set.Classifies ? -difference : difference;
        string format = set.Classifies ? "F3" : "F4";
        Measure.Row(
            $"{name}, {(set.Classifies ? "accuracy" : "RMSE")}, {Seeds.Length} seeds",
            Measure.Spread(ours, format),
            $"ExtraTrees {Measure.Spread(flat, format)}",
            $"{difference:+0.0000;-0.0000}"
        );
        return (ours.Average(), flat.Average());
    }
}
