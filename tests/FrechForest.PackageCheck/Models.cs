using FrechForest.ML;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.PackageCheck;

/// <summary>Models that between them use each package, and each way of routing a row.</summary>
internal static class Models
{
    private const int Side = 12;
    private const int Trees = 20;

    public static void TrainInto(MLContext ml, string folder)
    {
        var random = new Random(1);
        Row[] rows = [.. Enumerable.Range(0, 120).Select(_ => new Row(random))];
        IDataView data = ml.Data.LoadFromEnumerable(rows);
        var label = FrechetColumn.Scalar(nameof(Row.Label));
        FrechetColumn[] features =
        [
            FrechetColumn.Scalar(nameof(Row.Age)),
            FrechetColumn.Category(nameof(Row.Site)),
            FrechetColumn.Curve(nameof(Row.Series)),
            FrechetColumn.Curve(nameof(Row.Series), space: CurveSpace.DynamicTimeWarping()),
            FrechetColumn.Image(nameof(Row.Pixels)),
        ];
        RegressionCatalog.RegressionTrainers trainers = ml.Regression.Trainers;
        FrechetForestTransformer forest = trainers.FrechetForest(label, features, Trees).Fit(data);

        Directory.CreateDirectory(folder);
        Save("forest", forest.WithOutputs(new FrechetOutputOptions { RegionLevel = 0.9 }));
        Save("ensemble", trainers.FrechetEnsemble(label, features, Trees).Fit(data));
        Save("ridge", trainers.FrechetRidge(label, features).Fit(data));
        Save("tree", trainers.FrechetTree(label, features).Fit(data));
        Save(
            "images",
            trainers
                .FrechetForest(FrechetColumn.Image(nameof(Row.Pixels)), [features[2]], Trees)
                .Append(ml.Transforms.PixelsToImage("Picture"))
                .Append(ml.Transforms.ImageToPixels("Small", Side / 2, Side / 2, "Picture"))
                .Fit(data)
        );
        forest.SaveReport(Path.Combine(folder, "report.html"));

        void Save(string name, ITransformer model)
        {
            ml.Model.Save(model, data.Schema, Path.Combine(folder, name + ".zip"));
            using FileStream file = File.Create(Path.Combine(folder, name + ".idv"));
            ml.Data.SaveAsBinary(data, file);
        }
    }

    private sealed class Row
    {
        public Row(Random random)
        {
            float slope = random.NextSingle();
            float[] Ramp(int length) =>
                [.. Enumerable.Range(0, length).Select(slot => ((slope * slot / length) + random.NextSingle()) / 2)];
            (Age, Site) = (random.Next(40, 80), $"site {random.Next(4)}");
            (Series, Pixels) = (Ramp(random.Next(30, 50)), Ramp(Side * Side));
            Label = slope + (Age / 100);
        }

        public float Label { get; }

        public float Age { get; }

        public string Site { get; }

        public float[] Series { get; }

        [VectorType(Side, Side)]
        public float[] Pixels { get; }
    }
}
