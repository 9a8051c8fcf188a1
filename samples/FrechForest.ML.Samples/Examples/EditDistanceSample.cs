using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>The fewest insertions, deletions and replacements that turn one text into another.</summary>
[FrechetSpace]
internal sealed class EditDistance : IMetricSpace<string>
{
    public double Distance(string a, string b)
    {
        int[] costs = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j <= b.Length; j++)
                (diagonal, costs[j]) = (
                    costs[j],
                    Math.Min(diagonal + (letter == b[j - 1] ? 0 : 1), Math.Min(costs[j], costs[j - 1]) + 1)
                );
        }

        return costs[^1];
    }
}

/// <summary>A distance is all that a feature needs. A label without a mean is predicted by its medoid.</summary>
internal static class EditDistanceSample
{
    public static void Run(TextWriter output)
    {
        var ml = new MLContext(seed: 1);
        string[] words = ["forest", "distance", "variance", "trajectory", "pipeline"];
        IDataView typos = ml.Data.LoadFromEnumerable(
            words.SelectMany(word => word.Select((_, i) => new Typo(word.Remove(i, 1), word)))
        );
        var model = ml
            .Regression.Trainers.FrechetForest(
                label: FrechetColumn.Custom("Meant", new EditDistance()),
                features: [FrechetColumn.Custom("Typed", new EditDistance())]
            )
            .Fit(typos);

        using var file = new MemoryStream();
        ml.Model.Save(model, typos.Schema, file);
        Typo[] unseen = [new("forrest"), new("distanse"), new("varaince"), new("trajectery"), new("pypeline")];
        IDataView scored = ml.Model.Load(file, out _).Transform(ml.Data.LoadFromEnumerable(unseen));
        foreach (var (typo, meant) in unseen.Zip(scored.GetColumn<string>("Score")))
            output.WriteLine($"{typo.Typed} -> {meant}");
    }

    private sealed record Typo(string Typed, string Meant = "");
}
