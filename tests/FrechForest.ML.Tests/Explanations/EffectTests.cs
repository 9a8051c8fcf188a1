using FrechForest.Spaces;
using Microsoft.ML;

namespace FrechForest.ML.Tests;

/// <summary>Partial dependence, and the importance of groups.</summary>
public sealed class EffectTests : ModelTest
{
    [Fact]
    public void PartialDependenceRecoversAdditiveEffects()
    {
        Table data = new Additive(1500, 1).Data;
        var explainer = new FrechetExplainer(
            Fit(data, Options(Y, Additive.Features).With(options => options.NumberOfTrees = 50)),
            data
        );
        double Error(string feature, Func<object, double> effect)
        {
            double[] errors =
            [
                .. explainer.GetPartialDependence(feature).Select(point => point.Score[0] - effect(point.Value)),
            ];
            return Additive.RootMeanSquare(errors.Select(error => error - errors.Average()));
        }

        Assert.InRange(Error("X", value => Additive.LinearEffect((double)value)), 0, 0.1);
        Assert.InRange(Error("Wave", value => Additive.WaveEffect((double)value)), 0, 0.1);
        Assert.InRange(Error("Site", value => Additive.SiteEffects[(string)value]), 0, 0.1);
        Assert.InRange(Error("Noise", _ => 0), 0, 0.02);
        Assert.Equal(
            ["a", "b", "c"],
            explainer.GetPartialDependence("Site").Select(point => (string)point.Value).Order()
        );
    }

    [Fact]
    public void APointIsTheAverageScoreOfTheRowsGivenItsValue()
    {
        Table data = Rows(label: "gappy-curve");
        FrechetForestTransformer model = Fit(data, Label("gappy-curve"), X, Noise);

        FrechetEffect point = new FrechetExplainer(model, data).GetPartialDependence("X")[3];

        float[][] scores = Vectors(model.Transform(Rows().Scalars("X", Enumerable.Repeat(point.Position, 60))));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], point.Times);
        Assert.All(Enumerable.Range(0, 8), slot =>
            Assert.Equal(scores.Average(score => (double)score[slot]), point.Score[slot], 1e-9)
        );
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void EveryLabelDependsOnItsFeatureAndNotOnNoise(string kind)
    {
        FrechetForestTransformer model = Reload(Fit(Rows(label: kind), Label(kind), X, Noise));
        var explainer = new FrechetExplainer(model, Rows(label: kind, count: 20, seed: 2), backgroundSize: 6);
        double Change(string feature)
        {
            IReadOnlyList<FrechetEffect> points = explainer.GetPartialDependence(feature);
            return points[0].Prediction is string text
                ? text.Zip((string)points[^1].Prediction).Count(pair => pair.First != pair.Second)
                : Additive.RootMeanSquare(points[0].Score.Zip(points[^1].Score, (low, high) => high - low));
        }

        var importance = explainer.GetGroupImportance(
            new Dictionary<string, string[]> { ["x"] = ["X"], ["noise"] = ["Noise"] }
        );

        Assert.True(Change("X") > 3 * Change("Noise"));
        Assert.True(importance[0].Importance > 10 * Math.Abs(importance[1].Importance));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(1)]
    public void ACurveMovesAlongItsModes(int channels)
    {
        // The curves vary most in their level, and then in a wave, which alone decides the label.
        double[] levels = Additive.Draw(400, 1, 0),
            waves = Additive.Draw(400, 1, 1);
        static double Wave(int time) => Math.Cos(2 * Math.PI * time / 16);
        double[] Values(double level, double wave) =>
            [
                .. Enumerable
                    .Range(0, 16)
                    .SelectMany(time => Enumerable.Repeat((2 * level) + (wave * Wave(time)), channels)),
            ];
        Table data = new Table().Vectors("X", levels.Zip(waves, Values)).Scalars("Y", waves);
        var explainer = new FrechetExplainer(
            Fit(data, Y, FrechetColumn.Trajectory("X", channels)),
            data,
            backgroundSize: 30
        );

        IReadOnlyList<FrechetEffect> byLevel = explainer.GetPartialDependence("X");
        IReadOnlyList<FrechetEffect> byWave = explainer.GetPartialDependence("X", mode: 1);

        // A uniform number reaches 1.65 standard deviations at its 97.5% quantile.
        Assert.Equal(1.65, byLevel[^1].Position, 0.15);
        Assert.InRange(byLevel.Max(point => point.Score[0]) - byLevel.Min(point => point.Score[0]), 0, 0.15);
        Assert.All(byWave, point =>
        {
            var curve = (Curve)point.Value;
            Assert.Equal((curve.ValueAt(0) - curve.ValueAt(8)) / 2, point.Score[0], 0.05);
        });
        Assert.InRange(Math.Abs(byWave[^1].Score[0] - byWave[0].Score[0]), 0.85, 1);
        Refuses<ArgumentException>(() => explainer.GetPartialDependence("X", mode: 2), "beyond the modes");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void CopiesThatStandInForEachOtherMatterAsAGroup(bool onTrainingRows)
    {
        static Table Copies(int seed)
        {
            double[] us = Additive.Draw(500, seed, 0);
            return new Table()
                .Vectors("X", us.Select(u => new[] { u, u, u }))
                .Scalars("Noise", Additive.Draw(500, seed, 1))
                .Scalars("Y", us.Zip(Additive.Draw(500, seed, 2), (u, error) => u + (0.4 * error)));
        }

        var model = Reload(
            Fit(Copies(1), Options(Y, FrechetColumn.Scalars("X"), Noise).With(options => options.NumberOfTrees = 60))
        );
        var groups = new Dictionary<string, string[]>
        {
            ["all"] = ["X"],
            ["one"] = ["X[0]"],
            ["noise"] = ["Noise"],
        };

        var importance = new FrechetExplainer(model, Copies(onTrainingRows ? 1 : 2)).GetGroupImportance(groups);

        // Predicting from another row's number adds twice its variance of 1/12.
        Assert.Equal(groups.Keys, importance.Select(group => group.Name));
        Assert.Equal(2.0 / 12, importance[0].Importance, 0.025);
        Assert.InRange(importance[0].StandardError, 0.002, 0.01);
        Assert.InRange(importance[1].Importance, 0, importance[0].Importance / 4);
        Assert.InRange(importance[2].Importance, -0.001, 0.001);
    }

    [Fact]
    public void ForClassesTheRiseIsInTheShareOfWrongOnes()
    {
        static Table Flags(int seed) =>
            Rows(count: 300, seed: seed).Scalars("Y", Uniform(300, seed).Select(u => u > 0.5));
        var model = Context
            .BinaryClassification.Trainers.FrechetForest(Options(FrechetColumn.Category("Y"), X, Noise))
            .Fit(Flags(1));

        var importance = new FrechetExplainer(model, Flags(2)).GetGroupImportance(
            new Dictionary<string, string[]> { ["x"] = ["X"] }
        );

        Assert.Equal(0.5, importance[0].Importance, 0.05);
    }

    [Fact]
    public void AStandardizedLabelsImportanceIsInStandardDeviationsOnAnyRows()
    {
        static Table Units(int seed) =>
            Rows(count: 300, seed: seed).Vectors("Y", Uniform(300, seed).Select(u => new[] { u, 1000 * u }));
        FrechetForestTransformer model = Fit(Units(1), FrechetColumn.Vector("Y").Standardized(), X);
        var groups = new Dictionary<string, string[]> { ["x"] = ["X"] };

        // Each of the two slots adds twice its variance of one.
        Assert.All([1, 2], seed =>
            Assert.Equal(4, new FrechetExplainer(model, Units(seed)).GetGroupImportance(groups)[0].Importance, 0.6)
        );
    }

    [Fact]
    public void ASparseVectorIsOneFeature()
    {
        int[] words = [.. Uniform(200).Select(u => (int)(10 * u))];
        double[] OneHot(int word) => [.. Enumerable.Range(0, 100).Select(slot => slot == word ? 1.0 : 0)];
        Table data = Rows(count: 200).Vectors("X", words.Select(OneHot)).Scalars("Y", words);
        FrechetForestTransformer model = Reload(
            Fit(data, Y, FrechetColumn.Scalars("X"), Noise).WithOutputs(new() { Novelty = true })
        );
        var explainer = new FrechetExplainer(model, data);

        FrechetExplanation row = explainer.Explain(data).First();

        Assert.Equal(["X", "Noise"], row.Contributions.Select(part => part.Name));
        Assert.Equal(words[0] - words.Average(), row.Contributions[0].Values[0], 0.2);
        Assert.InRange(
            Floats(
                model.Transform(
                    Rows(count: 1)
                        .Vectors(
                            "X",
                            [
                                [.. OneHot(0).Select(_ => 1.0)],
                            ]
                        )
                ),
                "Novelty"
            )[0],
            0.99,
            1
        );
        Refuses<ArgumentException>(() => explainer.GetPartialDependence("X[3]"), "slot of the sparse vector 'X'");
        Refuses<ArgumentException>(() => explainer.GetPartialDependence("X"), "'X' is sparse vector");
    }

    [Fact]
    public void WhatCannotBeAnsweredIsRefused()
    {
        Table data = Rows(feature: "shape");
        var model = Fit(data, Options(Y, Feature("shape"), Noise).With(options => options.ComputeOutOfBag = false));
        var explainer = new FrechetExplainer(model, data);
        static Dictionary<string, string[]> Group(params string[] names) => new() { ["group"] = names };

        Refuses<ArgumentException>(() => explainer.GetPartialDependence("X"), "'X' is shape");
        Refuses<ArgumentException>(() => explainer.GetPartialDependence("noise"), "Did you mean 'Noise'");
        Refuses<ArgumentException>(() => explainer.GetPartialDependence("Noise", mode: 1), "mode");
        Refuses<ArgumentException>(() => explainer.GetGroupImportance(Group()), "'group' has no features");
        Refuses<ArgumentException>(() => explainer.GetGroupImportance(Group("Y")), "no feature 'Y'");
        Refuses<InvalidOperationException>(() => explainer.GetGroupImportance(Group("X")), "training rows");
        Refuses<ArgumentException>(
            () => new FrechetExplainer(model, data.Only("X", "Noise")).GetGroupImportance(Group("X")),
            "'Y'"
        );
    }
}
