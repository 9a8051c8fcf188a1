using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Samples;

/// <summary>The scenarios with handwritten digits, as inputs and as outputs.</summary>
internal static class ImageExperiments
{
    private const int MixedRuns = 5,
        DigitRuns = 3;

    public static IEnumerable<Figure> MixedInputs(Study study)
    {
        var simulation = new ImageSimulation(study.DataFolder!);
        FrechetColumn[] scalars = [FrechetColumn.Scalar("R1"), FrechetColumn.Scalar("R2")];
        FrechetColumn[] images = [FrechetColumn.Image("I1"), FrechetColumn.Image("I2")];
        FrechetColumn[] curves = Simulation.Features(Study.Space);
        Estimate ErrorWith(FrechetColumn[] features, int mtry = 5) => study.Measure(MixedRuns, seed =>
            {
                FrechetForestTrainer.Options options = study.ExtremelyRandomized(seed, ntry: 5);
                (options.Features, options.FeaturesPerSplit) = (features, Math.Min(mtry, features.Length));
                return study.Fit(options, study.ML.Data.LoadFromEnumerable(simulation.Mixed(100, seed))).OutOfBag.Error;
            });

        Estimate ofScalars = ErrorWith(scalars),
            ofCurves = ErrorWith(curves),
            ofImages = ErrorWith([.. images, .. scalars]);
        Bar beatsScalars = Bar.Below(ofScalars.Mean, "scalars alone");
        yield return new("Scalars", ofScalars, "worst");
        yield return new("Curves", ofCurves, "between", beatsScalars);
        yield return new("Images and scalars", ofImages, "like curves", beatsScalars);
        yield return new(
            "All inputs",
            ErrorWith([.. curves, .. images, .. scalars]),
            "best",
            Bar.Below(Math.Min(ofScalars.Mean, Math.Min(ofCurves.Mean, ofImages.Mean)), "all the others")
        );

        FrechetColumn[] groups = [FrechetColumn.Category("G1"), FrechetColumn.Category("G2")];
        yield return new(
            "All inputs, with each image replaced by its digit",
            ErrorWith([.. curves, .. groups, .. scalars])
        );

        FrechetColumn[] whole = [.. images.Select(image => FrechetColumn.Image(image.Name, ImageMetric.WholeImage))];
        yield return new("All inputs, with whole images as published", ErrorWith([.. curves, .. whole, .. scalars]));

        Estimate ofAllCurves = ErrorWith(curves, int.MaxValue);
        yield return new("Curves, all tried at each node", ofAllCurves);
        yield return new(
            "All inputs, all tried at each node",
            ErrorWith([.. curves, .. images, .. scalars], int.MaxValue),
            Bar: Bar.Below(Math.Min(ofAllCurves.Mean, ofImages.Mean), "all the others")
        );
    }

    public static IEnumerable<Figure> Digits(Study study)
    {
        var simulation = new ImageSimulation(study.DataFolder!);
        Estimate Measure(Func<int, FrechetForestTrainer> trainer, Func<FrechetOutOfBag, double> score) =>
            study.Measure(DigitRuns, seed =>
                score(trainer(seed).Fit(study.ML.Data.LoadFromEnumerable(simulation.Digits(500, seed))).OutOfBag)
            );
        Estimate AsImages(int leafSize, Action<FrechetForestTrainer.Options>? change = null) =>
            Measure(
                seed =>
                {
                    FrechetForestTrainer.Options options = OptionsFor(FrechetColumn.Image("Image"), seed);
                    options.MinimumExampleCountPerLeaf = leafSize;
                    change?.Invoke(options);
                    return study.ML.Regression.Trainers.FrechetForest(options);
                },
                run => run.ExplainedVariance
            );
        FrechetForestTrainer.Options OptionsFor(FrechetColumn label, int seed)
        {
            FrechetForestTrainer.Options options = study.Published(seed, trees: 500);
            options.Label = label;
            return options;
        }

        Estimate accuracy = Measure(
            seed =>
                study.ML.MulticlassClassification.Trainers.FrechetForest(
                    OptionsFor(FrechetColumn.Category("Digit"), seed)
                ),
            run => 1 - run.Error
        );
        yield return new("Accuracy as classes", accuracy, "0.98 explained", Bar.AtLeast(0.96));
        yield return new("Explained variance as images", AsImages(1), "0.20");
        yield return new("With leaves of 20", AsImages(20));
        yield return new(
            "With leaves of 20 and 5 random pairs",
            AsImages(20, options =>
                (options.Splitter, options.CandidatesPerFeature) = (FrechetSplitter.RandomPairs, 5)
            ),
            Bar: Bar.AtLeast(0.15)
        );
        yield return new(
            "The ceiling: a forest that is told the digit",
            AsImages(1, options =>
                (options.Features, options.FeaturesPerSplit) = ([FrechetColumn.Category("Digit")], 1)
            )
        );
    }
}
