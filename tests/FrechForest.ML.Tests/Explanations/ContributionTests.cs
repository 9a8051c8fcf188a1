using FrechForest.UserSpaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

public sealed class ContributionTests : ModelTest
{
    private static readonly string[] CurvedLabels =
    [
        "shape",
        "solid-shape",
        "affine-covariance",
        "angle",
        "direction",
        "custom-text",
        "custom-floats",
        "custom-doubles",
    ];

    internal static void AssertAddsUp(FrechetExplanation explanation)
    {
        Assert.NotEmpty(explanation.Score);
        foreach (var (slot, score) in explanation.Score.Index())
            Assert.Equal(
                score,
                explanation.Average[slot] + explanation.Contributions.Sum(part => part.Values[slot]),
                1e-9
            );
    }

    [Theory]
    [MemberData(nameof(LabelKinds))]
    public void TheyAddUpForEveryLabelAndCreditTheFeatureThatDecidesIt(string kind)
    {
        Table data = Rows(label: kind);
        FrechetForestTransformer model = Reload(Fit(data, Label(kind), X, Noise));
        IDataView rows = Kind.Named("scalar").Fill(new Table(), "X", [0.05, 0.95]).Scalars("Noise", [0.3, 0.7]);
        FrechetExplanation[] explanations = [.. new FrechetExplainer(model, data, backgroundSize: 12).Explain(rows)];

        Assert.All(explanations, AssertAddsUp);
        Assert.All(explanations, row => Assert.True(row.Contributions[0].Size > 3 * row.Contributions[1].Size));
        IDataView scored = model.Transform(rows);
        if (CurvedLabels.Contains(kind))
        {
            // The average lies at 0 along the way, up to the space's curvature.
            Assert.All(explanations, row => Assert.InRange(row.Average.Single() / row.Score.Single(), -0.25, 0.25));
            return;
        }

        float[][] scores =
            scored.Schema["Score"].Type is VectorDataViewType ? Vectors(scored) : [.. Floats(scored).Chunk(1)];
        Assert.Equal(scores, explanations.Select(row => Kind.Floats([.. row.Score])));
    }

    [Theory]
    [MemberData(nameof(FeatureKinds))]
    public void EveryKindOfFeatureGetsItsCredit(string kind)
    {
        Table data = Rows(feature: kind);
        var explainer = new FrechetExplainer(Reload(Fit(data, Y, Feature(kind), Noise)), data, backgroundSize: 12);
        FrechetExplanation[] explanations = [.. explainer.Explain(Additive.First(data, 8))];

        Assert.All(explanations, AssertAddsUp);
        Assert.True(
            explanations.Sum(row => row.Contributions[0].Size) > explanations.Sum(row => row.Contributions[^1].Size)
        );
    }

    [Fact]
    public void WithTwoFeaturesTheyAreTheShapleyValuesOfTheModelsOwnScores()
    {
        double[] xs = Additive.Draw(30, 1, 0),
            zs = Additive.Draw(30, 1, 1),
            weights = [.. xs.Select(x => 0.1 + (x * x))];
        Table data = new Table()
            .Scalars("X", xs)
            .Scalars("Noise", zs)
            .Scalars("W", weights)
            .Scalars("Y", xs.Zip(zs, (x, z) => x * z));
        var model = Fit(data, Options(Y, X, Noise).With(options => options.ExampleWeightColumnName = "W"));
        double Mean(double[] x, double[] z) =>
            Floats(model.Transform(new Table().Scalars("X", x).Scalars("Noise", z)))
                .Zip(weights, (score, weight) => score * weight)
                .Sum() / weights.Sum();
        double[] ownX = [.. xs.Select(_ => xs[0])],
            ownZ = [.. zs.Select(_ => zs[0])];
        var (none, onlyX, onlyZ, both) = (Mean(xs, zs), Mean(ownX, zs), Mean(xs, ownZ), Mean(ownX, ownZ));

        FrechetExplanation explanation = new FrechetExplainer(model, data, "W").Explain(data).First();

        Assert.Equal(none, explanation.Average[0], 1e-9);
        Assert.Equal((onlyX - none + both - onlyZ) / 2, explanation.Contributions[0].Values[0], 1e-9);
        Assert.Equal((onlyZ - none + both - onlyX) / 2, explanation.Contributions[1].Values[0], 1e-9);
    }

    [Fact]
    public void TheyRecoverAdditiveEffectsAndGiveNoiseNextToNothing()
    {
        var (training, test) = (new Additive(1500, 1), new Additive(30, 2));
        var model = Fit(training.Data, Options(Y, Additive.Features).With(options => options.NumberOfTrees = 50));
        FrechetExplanation[] explanations = [.. new FrechetExplainer(model, training.Data).Explain(test.Data)];
        double Error(int feature) =>
            Additive.RootMeanSquare(
                explanations.Select((row, i) => row.Contributions[feature].Values[0] - test.Effects(i)[feature])
            );

        // The effects have standard deviations of 1.15, 0.71 and 0.82.
        Assert.All([0, 1, 2], feature => Assert.InRange(Error(feature), 0, 0.15));
        Assert.InRange(Error(3), 0, 0.02);
        Assert.Equal(Floats(model.Transform(training.Data)).Average(), explanations[0].Average[0], 0.01);
    }

    [Fact]
    public void AChainsCalibratedProbabilitiesAreWhatIsExplained()
    {
        var rows = new Additive(200, 1);
        Table data = rows
            .Data.Scalars("Flag", rows.Y.Select(y => y > 0))
            .Texts("Class", rows.Y.Select(y => $"{Math.Sign((int)y)}"));
        FrechetForestTrainer.Options Classify(string label) =>
            Options(FrechetColumn.Category(label), Additive.Features)
                .With(options => options.Outputs = new() { CalibrateProbabilities = true, ColumnPrefix = "My" });
        var binary = Context.BinaryClassification.Trainers.FrechetForest(Classify("Flag")).Fit(data);
        var chain = Context
            .Transforms.Conversion.MapValueToKey("Class")
            .Append(Context.Transforms.NormalizeMeanVariance("X"))
            .Append(Context.MulticlassClassification.Trainers.FrechetForest(Classify("Class")))
            .Fit(data);

        FrechetExplanation ofFlag = new FrechetExplainer(binary, data).Explain(data).First();
        FrechetExplanation ofClass = new FrechetExplainer(chain, data).Explain(data).First();

        Assert.Equal(Floats(binary.Transform(data), "MyProbability")[0], ofFlag.Score.Single());
        Assert.Equal(Vectors(chain.Transform(data), "MyScore")[0], Kind.Floats([.. ofClass.Score]));
        Assert.All([ofFlag, ofClass], AssertAddsUp);
        Assert.All(ofClass.Contributions, part => Assert.Equal(0, part.Values.Sum(), 1e-6));
    }

    [Fact]
    public void ACurveIsExplainedAtTheTimesThatTheRowAsksFor()
    {
        Table data = Rows(label: "timed-curve");
        var model = Fit(data, Label("timed-curve"), X, Noise).WithOutputs(new() { TimeColumnName = "At" });
        Table row = Rows(count: 1)
            .Ragged<double>(
                "At",
                [
                    [0.5, 0.25],
                ]
            );

        FrechetExplanation explanation = new FrechetExplainer(model, data).Explain(row).Single();

        Assert.Equal([0.5, 0.25], explanation.Times);
        Assert.Equal(Vectors(model.Transform(row))[0], Kind.Floats([.. explanation.Score]));
        AssertAddsUp(explanation);
    }

    [Fact]
    public void InAFlatCustomSpaceTheyAreDistancesAlongTheWay()
    {
        double[] us = Uniform(40);
        Table data = Rows(count: 40).Vectors("Y", us.Select(u => new[] { 3 * u, 4 * u }));
        var model = Fit(data, FrechetColumn.Custom("Y", new Straight()), X, Noise);
        float[][] scores = Vectors(model.Transform(data));

        FrechetExplanation explanation = new FrechetExplainer(model, data).Explain(data).First();

        Assert.Equal(
            Math.Abs(scores[0][0] - scores.Average(score => score[0])) * 5 / 3,
            explanation.Contributions.Sum(part => part.Values.Single()),
            1e-5
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheStretchThatDecidesTheLabelGetsTheCredit(bool isRagged)
    {
        // Each quarter of a curve has a level of its own, and the label is that of the third.
        const int Count = 300;
        double[][] levels = [.. Enumerable.Range(0, 4).Select(quarter => Additive.Draw(Count, 1, quarter))];
        levels[2][0] = 0.95;
        double[][] times =
        [
            .. Additive
                .Draw(Count, 1, 9)
                .Select(u => Enumerable.Range(0, 24).Select(t => t + (isRagged ? u : 0.5)).ToArray()),
        ];
        IEnumerable<double[]> curves = times.Select(
            (own, row) => row % 50 == 7 ? [] : Array.ConvertAll(own, t => levels[(int)t / 6][row])
        );
        Table data = Rows(count: Count)
            .Ragged("X", curves)
            .Ragged("T", times.Select((own, row) => row % 50 == 7 ? [] : own))
            .Scalars("Y", levels[2]);
        var explainer = new FrechetExplainer(Fit(data, Y, FrechetColumn.Curve("X", "T"), Noise), data);

        FrechetExplanation[] rows = [.. explainer.Explain(data).Take(8)];
        var stretches = rows[0].GetContributionsOverTime("X");

        double whole = rows[0].Contributions[0].Values[0];
        Assert.Equal(whole, stretches.Sum(stretch => stretch.Contribution.Values[0]), 1e-9);
        Assert.InRange(
            stretches
                .Where(stretch => (stretch.Start + stretch.End) / 2 is > 12 and < 18)
                .Sum(stretch => stretch.Contribution.Values[0]) / whole,
            0.85,
            1.15
        );
        Assert.Equal(
            stretches.Skip(1).Select(stretch => stretch.Start),
            stretches.SkipLast(1).Select(stretch => stretch.End)
        );
        Assert.Empty(rows[7].GetContributionsOverTime("X"));
        Refuses<ArgumentException>(() => rows[0].GetContributionsOverTime("Noise"), "'Noise' is not a curve");
    }

    [Fact]
    public void ALoneTreeGivesNothingToAFeatureThatItNeverAsksFor()
    {
        Table data = Rows().Scalars("Y", Uniform(60).Select(u => u > 0.5 ? 1.0 : 0)).Scalars("Noise", new double[60]);
        var tree = Context.Regression.Trainers.FrechetTree(Y, [X, Noise]).Fit(data);

        FrechetExplanation explanation = new FrechetExplainer(tree, data).Explain(Rows(count: 1)).Single();

        AssertAddsUp(explanation);
        Assert.Equal(0, explanation.Contributions[1].Size);
        Assert.InRange(explanation.Contributions[0].Size, 0.3, 0.7);
    }

    [Fact]
    public void BadInputIsRefusedByNameAndNoCursorStaysOpen()
    {
        Table data = Rows();
        FrechetForestTransformer model = Fit(data, Y, X, Noise);
        var explainer = new FrechetExplainer(model, data);
        Table infinite = Rows(count: 2).Scalars("X", [0, double.PositiveInfinity]);

        Refuses<ArgumentException>(
            () => new FrechetExplainer(new TransformerChain<ITransformer>(), data),
            "no Fréchet stage"
        );
        Refuses<ArgumentException>(() => new FrechetExplainer(model, data, backgroundSize: 0), "backgroundSize");
        Refuses<ArgumentException>(() => new FrechetExplainer(model, data, "Weight"), "Weight");
        Refuses<ArgumentException>(() => explainer.Explain(data.Only("X")), "Noise");
        Refuses<InvalidDataException>(() => new FrechetExplainer(model, Rows(count: 0)), "no row");
        Refuses<InvalidDataException>(
            () => new FrechetExplainer(model, Rows(count: 1).Scalars("W", [-1.0]), "W"),
            "Column 'W', row 0"
        );
        Refuses<InvalidDataException>(() => explainer.Explain(infinite).ToArray(), "Column 'X', row 1");
        Assert.Equal((0, 0), (data.OpenCursors, infinite.OpenCursors));
    }
}
