using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>Skulls of eight landmarks from six groups of apes: a shape as the feature, and as the label.</summary>
internal static class ApeSample
{
    public static Figure[] GroupFromShape(string folder, int seeds)
    {
        var ml = new MLContext();
        Ape[] apes = Load(ml, folder);
        var random = new Random(1);
        Ape[] moved = [.. apes.Select(ape => ape with { Skull = MoveScaleAndRotate(ape.Skull, random) })];

        FrechetOutOfBag Train(Ape[] rows, int seed) =>
            ml
                .Transforms.Conversion.MapValueToKey("Label", "Group")
                .Append(
                    ml.MulticlassClassification.Trainers.FrechetForest(
                        new FrechetForestTrainer.Options
                        {
                            Label = FrechetColumn.Category("Label"),
                            Features = [FrechetColumn.Shape("Skull")],
                            Seed = seed,
                        }
                    )
                )
                .Fit(ml.Data.LoadFromEnumerable(rows))
                .LastTransformer.OutOfBag;

        FrechetOutOfBag[] before = Estimate.Repeat(seeds, seed => Train(apes, seed)),
            after = Estimate.Repeat(seeds, seed => Train(moved, seed));
        static IEnumerable<uint> Groups(FrechetOutOfBag run) => run.Predictions.GetColumn<uint>("PredictedLabel");
        var unchanged = new Estimate(
            before.Zip(after, (a, b) => Groups(a).Zip(Groups(b)).Average(pair => pair.First == pair.Second ? 1.0 : 0))
        );
        return
        [
            Figure.Accuracy("Ape group from shape, accuracy", before, Bar.AtLeast(0.77)),
            Figure.Accuracy("The same with every skull moved, scaled and rotated", after, Bar.AtLeast(0.77)),
            new("Share of predictions that this leaves unchanged", unchanged, Bar: Bar.AtLeast(0.99)),
        ];
    }

    public static Figure[] ShapeFromGroup(string folder, int seeds)
    {
        var ml = new MLContext(seed: 1);
        IDataView apes = ml.Data.LoadFromEnumerable(Load(ml, folder));
        var trainer = ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Shape("Skull"),
            features: [FrechetColumn.Category("Group")]
        );
        return
        [
            Figure.ExplainedVariance(
                "Skull shape from group, explained variance",
                Estimate.Repeat(seeds, _ => trainer.Fit(apes).OutOfBag),
                Bar.AtLeast(0.5)
            ),
        ];
    }

    private static Ape[] Load(MLContext ml, string folder)
    {
        IDataView file = ml.Data.LoadCurvesFromWideTextFile(
            Path.Combine(folder, "apes.csv"),
            [new ColumnRange("Skull", "x1", "y8")],
            idColumnName: "group"
        );
        return
        [
            .. file.GetColumn<string>("group")
                .Zip(file.GetColumn<float[]>("Skull"), (group, skull) =>
                    new Ape(group, [.. skull.Select(x => (double)x)])
                ),
        ];
    }

    /// <summary>With landmarks as complex numbers, one product scales and rotates them.</summary>
    private static double[] MoveScaleAndRotate(double[] skull, Random random)
    {
        Complex turn = Complex.FromPolarCoordinates(
            0.1 + (10 * random.NextDouble()),
            2 * Math.PI * random.NextDouble()
        );
        var offset = new Complex(random.Next(-1000, 1000), random.Next(-1000, 1000));
        return
        [
            .. skull
                .Chunk(2)
                .Select(point => (new Complex(point[0], point[1]) * turn) + offset)
                .SelectMany(point => new[] { point.Real, point.Imaginary }),
        ];
    }

    private sealed record Ape(string Group, [property: VectorType(16)] double[] Skull);
}
