using FrechForest.ML;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Newcomer;

/// <summary>
/// The ways in which a user may write a pipeline, from outside the library's namespaces. Each must go on compiling.
/// </summary>
public sealed class PipelineContractTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly string _file = Path.GetTempFileName();
    private readonly IDataView _data;

    public PipelineContractTests() =>
        _data = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, 40).Select(row => new Row(row)));

    public void Dispose() => File.Delete(_file);

    [Fact]
    public void AForestOfCurvesIsTrainedSavedAndScoredWithoutItsLabel()
    {
        var trainer = _ml.Regression.Trainers.FrechetForest(
            label: FrechetColumn.Curve("CO"),
            features:
            [
                FrechetColumn.Curve("NOx", timeColumnName: "Hour"),
                FrechetColumn.Scalar("Age"),
                FrechetColumn.Category("Site"),
                FrechetColumn.Image("Scan"),
            ],
            numberOfTrees: 30
        );
        FrechetForestTransformer model = trainer.Fit(_data);
        _ml.Model.Save(model, _data.Schema, _file);
        IDataView scored = _ml
            .Model.Load(_file, out _)
            .Transform(_ml.Transforms.DropColumns("CO").Fit(_data).Transform(_data));

        Assert.Equal(model.Transform(_data).GetColumn<float[]>("Score"), scored.GetColumn<float[]>("Score"));
        Assert.NotNull(scored.Schema.GetColumnOrNull("ScoreTimes"));
        Assert.InRange(model.OutOfBag.ExplainedVariance, 0.9, 1);
        Assert.Equal((30, model.OutOfBag.Error), model.OutOfBag.ErrorByTreeCount[^1]);
        Assert.Equal(
            _data.GetColumn<float[]>("CO").Select(label => label.Length),
            model.OutOfBag.Predictions.GetColumn<float[]>("Score").Select(score => score.Length)
        );
    }

    [Fact]
    public void EveryKindOfColumnIsAFeatureWithItsImportance()
    {
        List<FrechetColumn> features =
        [
            FrechetColumn.Scalar(name: "Age"),
            FrechetColumn.Scalars(name: "Features"),
            FrechetColumn.Category(name: "Site"),
            FrechetColumn.Vector(name: "Scan"),
            FrechetColumn.Curve(name: "NOx", timeColumnName: null, space: null),
            FrechetColumn.Curve("NOx", "Hour", CurveSpace.FrechetSum(0.1)),
            FrechetColumn.Image(name: "Scan"),
            FrechetColumn.Shape("Outline"),
            FrechetColumn.Shape(name: "Outline", dimensions: 2),
            FrechetColumn.Trajectory("Outline", dimensions: 2),
            FrechetColumn.Trajectory(["NOx", "CO"]),
            FrechetColumn.Distribution("NOx"),
            FrechetColumn.Covariance("Scan"),
            FrechetColumn.Direction("Features"),
            FrechetColumn.Custom("Site", new Lengths()),
        ];
        var model = _ml
            .Regression.Trainers.FrechetForest(
                new()
                {
                    Features = features,
                    NumberOfTrees = 5,
                    ComputeImportance = true,
                }
            )
            .Fit(_data);

        var (name, importance, standardError) = model.FeatureImportance[0];
        Assert.Equal(
            ("Age", importance, standardError),
            model.FeatureImportance.Select(feature => (feature.Name, feature.Importance, feature.StandardError)).First()
        );
        Assert.Equal(features.Count + 1, model.FeatureImportance.Count);
    }

    [Fact]
    public void OptionsHaveTheirDefaultsAndCanAllBeSet()
    {
        var options = new FrechetForestTrainer.Options();
        Assert.Equal(
            (250, true, false, FrechetSplitter.RandomPairs, FrechetVariance.Fast, null),
            (
                options.NumberOfTrees,
                options.ComputeOutOfBag,
                options.ComputeImportance,
                options.Splitter,
                options.Variance,
                options.Seed
            )
        );
        Assert.Equal(250, _ml.Regression.Trainers.FrechetForest().Fit(_data).NumberOfTrees);

        options.Label = FrechetColumn.Curve("CO", space: CurveSpace.FrechetSum(0.1));
        options.Features = new[] { FrechetColumn.Scalar("Age") };
        (
            options.ExampleWeightColumnName,
            options.NumberOfTrees,
            options.FeaturesPerSplit,
            options.CandidatesPerFeature
        ) = ("Age", 3, 1, 2);
        (options.MinimumExampleCountPerLeaf, options.MaximumDepth, options.Seed, options.NumberOfThreads) = (
            2,
            1,
            7,
            1
        );
        (options.Splitter, options.Variance, options.ComputeOutOfBag, options.ComputeImportance) = (
            FrechetSplitter.TwoMeans,
            FrechetVariance.Exact,
            false,
            true
        );
        (options.Progress, options.CancellationToken) = (new Progress<FrechetProgress>(), CancellationToken.None);
        FrechetForestTransformer model = _ml.Regression.Trainers.FrechetForest(options: options).Fit(_data);

        Assert.Equal((3, 7, true), (model.NumberOfTrees, model.Seed, model.GetTree(0).Left?.IsLeaf));
    }

    [Fact]
    public void EveryRegressionOverloadLearns()
    {
        var (trainers, label, features) = (
            _ml.Regression.Trainers,
            FrechetColumn.Scalar("Label"),
            new[] { FrechetColumn.Scalars("Features") }
        );
        IEstimator<ITransformer>[] all =
        [
            trainers.FrechetForest(),
            trainers.FrechetForest("Label"),
            trainers.FrechetForest(numberOfTrees: 9),
            trainers.FrechetForest(labelColumnName: "Label", featureColumnName: "NOx"),
            trainers.FrechetForest(label, features),
            trainers.FrechetForest(label, features, 9, minimumExampleCountPerLeaf: 2),
            trainers.FrechetForest(new FrechetForestTrainer.Options()),
            trainers.FrechetTree(),
            trainers.FrechetTree(labelColumnName: "Label", featureColumnName: "Features"),
            trainers.FrechetTree(label: label, features: features),
            trainers.FrechetTree(new FrechetTreeTrainer.Options { Splitter = FrechetSplitter.PurelyRandom }),
        ];

        Assert.All(all, trainer =>
            Assert.InRange(_ml.Regression.Evaluate(trainer.Fit(_data).Transform(_data)).RSquared, 0.8, 1)
        );
    }

    [Fact]
    public void EveryBinaryOverloadLearns()
    {
        var (trainers, label) = (_ml.BinaryClassification.Trainers, FrechetColumn.Category("IsOld"));
        IEstimator<ITransformer>[] all =
        [
            trainers.FrechetForest(labelColumnName: "IsOld", featureColumnName: "Features"),
            trainers.FrechetTree("IsOld", "Features"),
            trainers.FrechetForest(label: label, features: [FrechetColumn.Curve("NOx")], numberOfTrees: 9),
            trainers.FrechetTree(label, [FrechetColumn.Curve("NOx")]),
            trainers.FrechetForest(new FrechetForestTrainer.Options { Label = label }),
            trainers.FrechetTree(new FrechetTreeTrainer.Options { Label = label }),
        ];

        Assert.All(all, trainer =>
            Assert.InRange(
                _ml.BinaryClassification.Evaluate(trainer.Fit(_data).Transform(_data), "IsOld").Accuracy,
                0.9,
                1
            )
        );
    }

    [Fact]
    public void EveryMulticlassOverloadLearns()
    {
        var (trainers, label) = (_ml.MulticlassClassification.Trainers, FrechetColumn.Category("Label"));
        IEstimator<ITransformer>[] all =
        [
            trainers.FrechetForest(labelColumnName: "Label", featureColumnName: "Features"),
            trainers.FrechetTree(),
            trainers.FrechetForest(label: label, features: [FrechetColumn.Curve("NOx")], numberOfTrees: 9),
            trainers.FrechetTree(label, [FrechetColumn.Curve("NOx")]),
            trainers.FrechetForest(new FrechetForestTrainer.Options { Label = label }),
            trainers.FrechetTree(new FrechetTreeTrainer.Options { Label = label }),
        ];

        Assert.All(all, trainer =>
            Assert.InRange(
                _ml.MulticlassClassification.Evaluate(
                    _ml.Transforms.Conversion.MapValueToKey("Label", "Site").Append(trainer).Fit(_data).Transform(_data)
                ).MicroAccuracy,
                0.9,
                1
            )
        );
    }

    [Fact]
    public void ALongTableBecomesARowForEachId()
    {
        File.WriteAllText(_file, "Id,Day,Level,Age,Site\na,0,1,60,north\na,7,2,60,north\nb,0,3,45,south\n");
        IDataView visits = _ml.Data.LoadFromTextFile(
            _file,
            [
                new("Id", DataKind.String, 0),
                new("Day", DataKind.Single, 1),
                new("Level", DataKind.Single, 2),
                new("Age", DataKind.Single, 3),
                new("Site", DataKind.String, 4),
            ],
            ',',
            hasHeader: true
        );
        IDataView[] views =
        [
            _ml.Data.LoadCurvesFromTextFile(path: _file, idColumnName: "Id", timeColumnName: "Day"),
            _ml.Data.GroupCurves(data: visits, idColumnName: "Id", timeColumnName: "Day"),
        ];

        Assert.All(views, view =>
        {
            Assert.Equal(
                [
                    [0, 7],
                    [0],
                ],
                view.GetColumn<float[]>("Day")
            );
            Assert.Equal(
                [
                    [1, 2],
                    [3],
                ],
                view.GetColumn<float[]>("Level")
            );
            Assert.Equal([60, 45], view.GetColumn<float>("Age"));
            Assert.Equal(["north", "south"], view.GetColumn<string>("Site"));
        });
    }

    [Fact]
    public void ATsFileGivesChannelsAndALabel()
    {
        File.WriteAllText(
            _file,
            "@problemName Toy\n@univariate false\n@classLabel true up down\n@data\n1,2:3,4:up\n2,1:4,3:down\n"
        );
        IDataView data = _ml.Data.LoadCurvesFromTsFile(path: _file);

        Assert.Equal(
            [
                [1, 2],
                [2, 1],
            ],
            data.GetColumn<float[]>("Channel0")
        );
        Assert.Equal(
            [
                [3, 4],
                [4, 3],
            ],
            data.GetColumn<float[]>("Channel1")
        );
        Assert.Equal(["up", "down"], data.GetColumn<string>("Label"));
    }

    [FrechetSpace]
    public sealed class Lengths : IMetricSpace<string>
    {
        public double Distance(string a, string b) => Math.Abs(a.Length - b.Length);
    }

    private sealed class Row(int row)
    {
        public float Label => row;

        public float Age => 20 + row;

        public bool IsOld => row >= 20;

        public string Site => IsOld ? "inland" : "coast";

        public float[] Hour => [.. Enumerable.Range(0, 3 + (row % 2)).Select(hour => (float)hour)];

        public float[] NOx => [.. Hour.Select(hour => row + (hour / 10))];

        public float[] CO => [.. Hour.Select(hour => row * hour)];

        [VectorType(2)]
        public float[] Features => [row, 1 - row];

        [VectorType(2, 2)]
        public float[] Scan => [2 + row, 1, 1, 2];

        [VectorType(6)]
        public float[] Outline => [0, 0, 9, 0, row, 9];
    }
}
