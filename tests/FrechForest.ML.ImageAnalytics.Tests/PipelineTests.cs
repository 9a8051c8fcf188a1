using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.ImageAnalytics.Tests;

public sealed class PipelineTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly Random _random = new(2);
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void AnImageIsPredictedFromAnImageWithoutTheLabelColumn(bool isForest, bool color)
    {
        using var engine = _ml.Model.CreatePredictionEngine<Input, Output>(Pipeline(isForest, color).Fit(Data()));

        // All are predicted before any is looked at, since each must outlive the next call.
        MLImage[] predicted =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(quarter => engine.Predict(new Input { Photo = Pictures.Photo(quarter, _random) }).Predicted),
        ];

        Assert.All(predicted, (image, quarter) =>
            AssertNear(color ? Pictures.Mask(quarter) : Pictures.Draw(4, 2, (x, y) => (
                            x != quarter ? 16
                            : y == 0 ? 76
                            : 135
                        )
                            is var luma
                            ? (luma, luma, luma)
                            : default), image)
        );
    }

    [Fact]
    public async Task ASavedModelPredictsInAFreshProcess()
    {
        IDataView data = Data();
        _ml.Model.Save(Pipeline(isForest: true, color: true).Fit(data), data.Schema, PathOf("model.zip"));
        Pictures.Photo(2, _random).Save(PathOf("photo.png"));

        string[] arguments =
        [
            typeof(PipelineTests).Assembly.Location,
            PathOf("model.zip"),
            PathOf("photo.png"),
            PathOf("mask.png"),
        ];
        using var child = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
            {
                RedirectStandardError = true,
            }
        );
        Assert.Equal("", await child.StandardError.ReadToEndAsync());
        await child.WaitForExitAsync();

        AssertNear(Pictures.Mask(2), MLImage.CreateFromFile(PathOf("mask.png")));
    }

    [Fact]
    public void RowsWithoutALabelImageAreSkippedAndThoseWithoutAPhotoAreKept()
    {
        var model = Pipeline(isForest: true, color: true).Fit(Data(row => row % 10 == 0, row => row % 10 == 1));

        Assert.Equal(72, model.OfType<FrechetForestTransformer>().Single().OutOfBag.RowCount);
        using var engine = _ml.Model.CreatePredictionEngine<Example, Output>(model);
        Assert.Equal(4, engine.Predict(new Example()).Predicted.Width);
    }

    [Fact]
    public void ScoringDataWithoutAFeatureImageIsRefused()
    {
        var model = Pipeline(isForest: false, color: false).Fit(Data());

        var error = Assert.ThrowsAny<ArgumentException>(() =>
            model.Transform(_ml.Data.LoadFromEnumerable<FileRow>([new("a.png", true)]))
        );
        Assert.Contains("'Photo'", error.Message);
    }

    [Theory]
    [InlineData(Spaces.ImageMetric.Euclidean)]
    [InlineData(Spaces.ImageMetric.SlicedWasserstein)]
    public void FilesAreClassifiedUnderCrossValidation(Spaces.ImageMetric metric)
    {
        FileRow[] files = [.. Enumerable.Range(0, 60).Select(row => new FileRow($"{row}.png", row % 4 < 2))];
        foreach (var (row, file) in files.Index())
            Pictures.Photo(row % 4, _random).Save(PathOf(file.Name));
        var pipeline = _ml
            .Transforms.LoadImages("Photo", _folder.FullName, "Name")
            .Append(_ml.Transforms.ImageToPixels("Pixels", 6, 4, "Photo"))
            .Append(
                _ml.BinaryClassification.Trainers.FrechetForest(
                    FrechetColumn.Category("Label"),
                    [FrechetColumn.Image("Pixels", metric)],
                    numberOfTrees: 20
                )
            );

        var folds = _ml.BinaryClassification.CrossValidate(
            _ml.Data.LoadFromEnumerable(files),
            pipeline,
            numberOfFolds: 3
        );

        Assert.All(folds, fold => Assert.Equal(1, fold.Metrics.Accuracy));
    }

    private static void AssertNear(MLImage expected, MLImage actual)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        Assert.All(expected.GetBGRPixels.Zip(actual.GetBGRPixels), pair =>
            Assert.InRange(pair.Second - pair.First, -15, 15)
        );
    }

    private string PathOf(string name) => Path.Combine(_folder.FullName, name);

    private IDataView Data(Func<int, bool>? lacksMask = null, Func<int, bool>? lacksPhoto = null) =>
        _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 80)
                .Select(row => new Example
                {
                    Photo = lacksPhoto?.Invoke(row) == true ? null : Pictures.Photo(row % 4, _random),
                    Mask = lacksMask?.Invoke(row) == true ? null : Pictures.Mask(row % 4),
                })
                .ToArray()
        );

    private EstimatorChain<ITransformer> Pipeline(bool isForest, bool color)
    {
        var (label, features) = (FrechetColumn.Image("Label"), new[] { FrechetColumn.Image("Photo") });
        IEstimator<ITransformer> trainer = isForest
            ? _ml.Regression.Trainers.FrechetForest(label, features, numberOfTrees: 40)
            : _ml.Regression.Trainers.FrechetTree(label, features);
        return _ml
            .Transforms.ImageToPixels("Photo", 8, 8)
            .Append(_ml.Transforms.ImageToPixels("Label", 4, 2, "Mask", color))
            .Append(trainer)
            .Append(_ml.Transforms.PixelsToImage("Predicted"));
    }

    private sealed record FileRow(string Name, bool Label);
}
