using System.Globalization;
using System.IO.Compression;
using FrechForest.ML;
using FrechForest.Testing;
using Microsoft.ML;
using static FrechForest.Benchmarks.Workloads;

namespace FrechForest.Benchmarks;

/// <summary>
/// The ensemble and the forest on the time series archives, in their default splits, beside published results.
/// </summary>
internal static class EnsembleArchives
{
    public static void PrintUcr()
    {
        var contest = Contest.Of(classifies: true, FrechetColumn.Curve(nameof(Series.Values)));
        Dictionary<string, string>[] sets = ReadTable("ucr/published.csv");
        var (ensembleSeconds, forestSeconds) = (0.0, 0.0);
        var results = new List<(double Ensemble, double Forest)>();

        // The first set runs twice, and only to warm up the first time.
        foreach (var (index, set) in sets.Prepend(sets[0]).Index())
        {
            var (training, test) = (ReadUcr(set["name"], "TRAIN"), ReadUcr(set["name"], "TEST"));
            var (ensemble, forest) = (0.0, 0.0);
            double ours = Measure.ProcessorSeconds(() => ensemble = contest.Grade(contest.Ensemble, training, test));
            double theirs = Measure.ProcessorSeconds(() => forest = contest.Grade(contest.Forest, training, test));
            if (index == 0)
                continue;
            (ensembleSeconds, forestSeconds) = (ensembleSeconds + ours, forestSeconds + theirs);
            results.Add((ensemble, forest));
            Row($"{set["name"]}, accuracy", ensemble, forest, $"MR-Hydra {Number(set, "mr_hydra"):F3}");
        }

        string MeanOf(string peer) => sets.Average(set => Number(set, peer)).ToString("F3", null);
        Row(
            $"UCR, mean accuracy on {sets.Length} sets",
            results.Average(result => result.Ensemble),
            results.Average(result => result.Forest),
            $"MiniRocket {MeanOf("minirocket")}, MR-Hydra {MeanOf("mr_hydra")}, HIVE-COTE 2 {MeanOf("hive_cote_2")}"
        );
        Measure.Beside(
            "UCR, processor time to fit and score",
            $"{ensembleSeconds:F1} s",
            $"{forestSeconds:F1} s",
            $"{ensembleSeconds / forestSeconds:F1}× the forest's"
        );
    }

    public static void PrintUea()
    {
        var results = Run("classification");
        foreach (var (set, ensemble, forest) in results)
            Row($"{set["name"]}, accuracy", ensemble, forest, $"ROCKET {Number(set, "rocket"):F3}");
        string MeanOf(string peer) => results.Average(result => Number(result.Set, peer)).ToString("F3", null);
        Row(
            $"UEA, mean accuracy on {results.Length} sets",
            results.Average(result => result.Ensemble),
            results.Average(result => result.Forest),
            $"DrCIF {MeanOf("drcif")}, ROCKET {MeanOf("rocket")}, HIVE-COTE 2 {MeanOf("hive_cote_2")}"
        );
    }

    public static void PrintTser()
    {
        var ratios = Array.ConvertAll(Run("regression"), result =>
        {
            double drCif = Number(result.Set, "drcif");
            return (
                Name: result.Set["name"],
                Ensemble: Math.Sqrt(result.Ensemble) / drCif,
                Forest: Math.Sqrt(result.Forest) / drCif,
                Peer: Number(result.Set, "multirocket") / drCif
            );
        });
        foreach (var (name, ensemble, forest, peer) in ratios)
            Row($"{name}, RMSE over DrCIF's", ensemble, forest, $"MultiROCKET {peer:F3}");
        Row(
            $"TSER, RMSE over DrCIF's, geometric mean of {ratios.Length} sets",
            Measure.GeometricMean(ratios.Select(ratio => ratio.Ensemble)),
            Measure.GeometricMean(ratios.Select(ratio => ratio.Forest)),
            $"MultiROCKET {Measure.GeometricMean(ratios.Select(ratio => ratio.Peer)):F3}"
        );
    }

    /// <summary>The rows of a small table of results, by the names in its header.</summary>
    public static Dictionary<string, string>[] ReadTable(string name)
    {
        string[][] lines = [.. File.ReadLines(Repository.DataFile(name)).Select(line => line.Split(','))];
        return Array.ConvertAll(lines[1..], cells => lines[0].Zip(cells).ToDictionary());
    }

    public static double Number(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static void Row(string task, double ensemble, double forest, string peers) =>
        Measure.Beside(task, $"{ensemble:F3}", $"{forest:F3}", peers);

    private static (Dictionary<string, string> Set, double Ensemble, double Forest)[] Run(string kind) =>
        [
            .. from published in ReadTable("time-series/published.csv")
            where published["kind"] == kind
            let set = new ArchiveSet(published["name"])
            let contest = Contest.Of(set.Classifies, set.Features)
            select (
                published,
                contest.Grade(contest.Ensemble, set.Training, set.Test),
                contest.Grade(contest.Forest, set.Training, set.Test)
            ),
        ];

    private static IDataView ReadUcr(string name, string part)
    {
        using var reader = new StreamReader(
            new GZipStream(File.OpenRead(Repository.DataFile($"ucr/{name}_{part}.tsv.gz")), CompressionMode.Decompress)
        );
        var rows = new List<Series>();
        while (reader.ReadLine()?.Split('\t') is { } cells)
            rows.Add(
                new Series(
                    cells[0],
                    Array.ConvertAll(cells[1..], cell => float.Parse(cell, CultureInfo.InvariantCulture))
                )
            );
        return Context.Data.LoadFromEnumerable(rows);
    }

    private sealed record Series(string Label, float[] Values);
}
