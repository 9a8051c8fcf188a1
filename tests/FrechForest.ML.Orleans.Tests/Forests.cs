using System.IO.Compression;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Distributed.Tests;

/// <summary>Made-up data with a column of every kind, and the comparison of models.</summary>
internal static class Forests
{
    public static MLContext Context { get; } = new(seed: 1);

    public static IDataView Patients { get; } = Simulate();

    public static FrechetColumn[] EveryKind =>
        [
            FrechetColumn.Scalar("Number"),
            FrechetColumn.Category("Site"),
            FrechetColumn.Category("Ward"),
            FrechetColumn.Vector("Six"),
            FrechetColumn.Curve("Values", "Times"),
            FrechetColumn.Curve("Values", "Times", CurveSpace.FrechetSum(0.1)),
            FrechetColumn.Curve("Six", space: CurveSpace.Pointwise),
            FrechetColumn.Trajectory("Six", dimensions: 2),
            FrechetColumn.Image("Six", ImageMetric.SlicedWasserstein, width: 3),
            FrechetColumn.Shape("Six"),
            FrechetColumn.Distribution("Values"),
            FrechetColumn.Direction("Six"),
            FrechetColumn.Covariance("Matrix"),
            FrechetColumn.Covariance("Matrix", CovarianceMetric.AffineInvariant),
            FrechetColumn.Custom("Six", new TestSpace { Scale = 2 }),
        ];

    /// <summary>The whole model as it is saved, which holds its trees, out-of-bag leaves and importance.</summary>
    public static byte[] Saved(ITransformer model)
    {
        using MemoryStream file = new(),
            contents = new();
        Context.Model.Save(model, null, file);
        using var zip = new ZipArchive(new MemoryStream(file.ToArray()));
        foreach (ZipArchiveEntry entry in zip.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            using Stream stream = entry.Open();
            stream.CopyTo(contents);
        }

        return contents.ToArray();
    }

    public static FrechetForestTrainer Trainer(FrechetForestTrainer.Options options) =>
        Context.Regression.Trainers.FrechetForest(options);

    public static FrechetForestTrainer.Options Under(IMetricSpace<float[]> space, int trees = 12) =>
        new()
        {
            Label = FrechetColumn.Scalar("Target"),
            Features = [FrechetColumn.Custom("Six", space)],
            NumberOfTrees = trees,
            Seed = 5,
        };

    private static IDataView Simulate()
    {
        var random = new Random(3);
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.1f + random.NextSingle())];
        return Context.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 60)
                .Select(row =>
                {
                    float[] six = Draw(6),
                        values = Draw(row % 11 == 0 ? 0 : random.Next(2, 9));
                    return new Row(
                        row % 7 == 0 ? float.NaN : random.NextSingle(),
                        $"site {random.Next(4)}",
                        $"ward {(int)(8 * (six[0] + six[3]))}",
                        six,
                        values,
                        Draw(values.Length),
                        [2 + six[0], six[1], six[1], 2 + six[2]],
                        row == 9 ? float.NaN : six[0] + six[3],
                        six[0] > 0.6,
                        0.5f + (row % 3)
                    );
                })
                .ToArray()
        );
    }

    private sealed record Row(
        float Number,
        string Site,
        string Ward,
        [property: VectorType(6)] float[] Six,
        float[] Values,
        float[] Times,
        [property: VectorType(4)] float[] Matrix,
        float Target,
        bool Flag,
        float Weight
    );
}

internal sealed class ProgressHook(Action<FrechetProgress> action) : IProgress<FrechetProgress>
{
    public void Report(FrechetProgress value) => action(value);
}
