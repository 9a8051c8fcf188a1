using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Reporting.Tests;

/// <summary>
/// Small models of every kind of label, over one made-up table in which all columns follow a hidden number.
/// </summary>
internal static class Models
{
    public static readonly Dictionary<string, FrechetColumn> Columns = new()
    {
        ["scalar"] = FrechetColumn.Scalar("Size"),
        ["class"] = FrechetColumn.Category("Group"),
        ["flag"] = FrechetColumn.Category("Flag"),
        ["curve"] = FrechetColumn.Curve("Wave"),
        ["visits"] = FrechetColumn.Curve("Level", "Day"),
        ["elastic"] = FrechetColumn.Curve("Level", "Day", CurveSpace.FrechetSum(0.1f)),
        ["path"] = FrechetColumn.Trajectory("Track", 2),
        ["channels"] = FrechetColumn.Trajectory("Track", 3),
        ["vector"] = FrechetColumn.Vector("Wave"),
        ["image"] = FrechetColumn.Image("Scan"),
        ["colour"] = FrechetColumn.Image("Photo"),
        ["shape"] = FrechetColumn.Shape("Outline"),
        ["solid"] = FrechetColumn.Shape("Track", 3),
        ["sample"] = FrechetColumn.Distribution("Wave"),
        ["histogram"] = FrechetColumn.Distribution(
            "Wave",
            DistributionLayout.Histogram([.. Enumerable.Range(0, 17).Select(edge => 5.0 * edge)])
        ),
        ["quantiles"] = FrechetColumn.Distribution("Quartiles", DistributionLayout.Quantiles([0.25, 0.5, 0.75])),
        ["covariance"] = FrechetColumn.Covariance("Spread", layout: MatrixLayout.UpperTriangle),
        ["direction"] = FrechetColumn.Direction("Heading"),
        ["text"] = FrechetColumn.Custom("Site", new LengthSpace()),
    };

    public static TheoryData<string> Kinds => [.. Columns.Keys];

    public static MLContext ML => new(seed: 1);

    public static IDataView Data(int count = 90, Action<Row, int>? change = null)
    {
        var random = new Random(5);
        Row[] rows = [.. Enumerable.Range(0, count).Select(_ => new Row(random))];
        foreach (var (index, row) in rows.Index())
            change?.Invoke(row, index);
        IDataView data = ML.Data.LoadFromEnumerable(rows);
        return ML.Transforms.Conversion.MapValueToKey("Group", "Site").Fit(data).Transform(data);
    }

    /// <summary>A forest whose label is of the kind.</summary>
    public static FrechetForestTransformer Forest(
        string kind,
        IDataView? data = null,
        Action<FrechetForestTrainer.Options>? change = null
    )
    {
        var options = new FrechetForestTrainer.Options
        {
            Label = Columns[kind],
            Features = [FrechetColumn.Curve("Signal"), FrechetColumn.Scalar("Age"), FrechetColumn.Category("Ward")],
            NumberOfTrees = 20,
            ComputeImportance = true,
        };
        change?.Invoke(options);
        FrechetForestTrainer trainer =
            kind == "class" ? ML.MulticlassClassification.Trainers.FrechetForest(options)
            : kind == "flag" ? ML.BinaryClassification.Trainers.FrechetForest(options)
            : ML.Regression.Trainers.FrechetForest(options);
        return trainer.Fit(data ?? Data());
    }

    public static FrechetTreeTransformer Tree(
        FrechetColumn feature,
        IDataView? data = null,
        FrechetPruning? pruning = null
    ) =>
        ML
            .Regression.Trainers.FrechetTree(
                new FrechetTreeTrainer.Options
                {
                    Label = FrechetColumn.Scalar("Target"),
                    Features = [feature],
                    Pruning = pruning,
                    NumberOfFolds = 3,
                }
            )
            .Fit(data ?? Data());

    internal sealed class Row
    {
        public float Size,
            Target,
            Age,
            Heading;
        public bool Flag;
        public string Site,
            Ward;
        public float[] Day,
            Level;

        [VectorType(16)]
        public float[] Signal,
            Wave;

        [VectorType(18)]
        public float[] Track;

        [VectorType(10, 12)]
        public float[] Scan;

        [VectorType(3, 6, 8)]
        public float[] Photo;

        [VectorType(14)]
        public float[] Outline;

        [VectorType(3)]
        public float[] Quartiles;

        [VectorType(6)]
        public float[] Spread;

        public Row(Random random)
        {
            float z = random.NextSingle(),
                turn = 6 * random.NextSingle();
            float Noise(double size) => (float)(size * (random.NextDouble() - 0.5));
            float[] Fill(int count, Func<int, double> value) =>
                [.. Enumerable.Range(0, count).Select(slot => (float)value(slot))];

            (Size, Target, Age, Heading, Flag) = (
                (10 * z) + Noise(2),
                z + Noise(0.1),
                50 + (10 * z) + Noise(30),
                (5 * z) + Noise(1),
                z + Noise(0.3) > 0.5
            );
            (Site, Ward) = (
                z < 0.3 ? "Oslo"
                : z + Noise(0.3) < 0.65 ? "Lisbon"
                : "Montevideo",
                random.Next(2) == 0 ? "east" : "west"
            );
            Signal = Fill(16, t => (3 * z * Math.Exp(-Math.Pow((t - 10) / 2.0, 2))) + Noise(0.5));
            Wave = Fill(16, t => 2 + (2 * z * Math.Sin(t / 2.5)) + 0.4 + Noise(0.6));
            Day = [.. Fill(random.Next(1, 9), _ => 30 * random.NextDouble()).Order()];
            Level = Array.ConvertAll(Day, day => 1 + (z * day / 10) + Noise(0.4));
            Track = Fill(18, i => (i % 2 == 0 ? i / 2 : 4 * z * Math.Sin(i / 4.0)) + Noise(0.5));
            Scan = Fill(120, i =>
                Math.Exp(-(Math.Pow((i % 12) - 2 - (7 * z), 2) + Math.Pow((i / 12) - 2, 2)) / 5) + Noise(0.1)
            );
            Photo = Fill(144, i => (
                    i / 48 == 0 && i % 48 < 24 ? 255 * z
                    : i / 48 == 2 && i % 8 < 2 ? 255
                    : 30
                ) + Noise(10));
            Outline = Fill(14, i =>
                ((i / 2 == 0 ? 1 + z : 1) * Math.Cos((i / 2 * Math.Tau / 7) + turn - (i % 2 * Math.PI / 2)))
                + Noise(0.15)
            );
            Quartiles = [-z, Noise(0.1) + 0.1f, 1 + z];
            Spread = [2 + z, (2 * z) - 1, Noise(0.4), 2, 0.5f, 1 + z];
        }
    }
}

/// <summary>Text, as far apart as its lengths.</summary>
[FrechetSpace]
public sealed class LengthSpace : IMetricSpace<string>
{
    public double Distance(string a, string b) => Math.Abs(a.Length - b.Length);
}
