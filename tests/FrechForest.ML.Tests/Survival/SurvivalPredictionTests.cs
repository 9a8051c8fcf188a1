using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Survival;

public sealed class SurvivalPredictionTests : SurvivalTest
{
    [Fact]
    public void OneLeafGivesTheWeightedAalenJohansenEstimate()
    {
        // 8 are at risk at time 1, 6 at time 2, where a censored row still counts, and 2 at time 3.
        Table data = Alike<float, int>([1, 2, 2, 3, 4], [1, 2, 0, 1, 0]).Scalars("Weight", [2f, 3, 1, 1, 1]);

        IDataView scored = Pooled(data, Outcome, weights: "Weight").Transform(data);

        Assert.Equal([1f, 2, 3], Vectors(scored, "ScoreTimes")[0]);
        AssertClose([0.75, 0.375, 0.1875], Vectors(scored, "Survival")[0]);
        AssertClose([0.25, 0.25, 0.4375, 0, 0.375, 0.375], Vectors(scored, "CumulativeIncidence")[0]);
        Assert.Equal((0.25 + 0.625 + 0.8125) / 3, Floats(scored)[0], 6);
    }

    [Fact]
    public void CurvesAreGivenAtTheCallersTimesAndStayLevelAfterFollowUp()
    {
        List<string> warnings = Warnings();
        Table data = Alike([0.7, 2, 3, 4], [true, true, false, false])
            .Ragged("At", Enumerable.Repeat<float[]>([2, 0, 0.7f, 1.9f, float.NaN, 9], 4));

        FrechetTreeTransformer model = Pooled(data, Outcome, "At");

        AssertClose([0.5, 1, 0.75, 0.75, double.NaN, 0.5], Vectors(model.Transform(data), "Survival")[3]);
        Assert.Contains("after 4, where follow-up ends", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(Vectors(data, "At"), Vectors(model.Transform(data), "ScoreTimes"));
        Refuses<InvalidDataException>(
            () => Floats(model.Transform(data.Ragged("At", Enumerable.Repeat<float[]>([-1], 4)))),
            "'At'",
            "negative"
        );
    }

    [Fact]
    public void ALandmarkKeepsTheRowsStillAtRiskAndUntilCensorsTheLateOnes()
    {
        Table data = Alike([0.05f, 0.1f, 1, 2, 3, 4], [true, true, true, true, true, true]);

        IDataView scored = Reload(Pooled(data, Outcome.After(0.1).Until(2))).Transform(data);

        Assert.Equal([1f, 2], Vectors(scored, "ScoreTimes")[0]);
        AssertClose([0.75, 0.5], Vectors(scored, "Survival")[0]);
    }

    [Fact]
    public void ADurationCountsDays()
    {
        Table data = Alike([0f, 0f], [true, false])
            .Add("Time", TimeSpanDataViewType.Instance, new[] { TimeSpan.FromHours(36), TimeSpan.FromDays(2) });

        Assert.Equal([1.5], Pooled(data, Outcome).Transform(data).GetColumn<double[]>("ScoreTimes").First());
    }

    /// <summary>Leaves of over 64 rows enter a prediction through their means.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(70)]
    public void AForestPredictsKaplanMeierUnderItsNeighborsWeights(int leafSize)
    {
        Table data = Cohort(300).Scalars("Weight", Uniform(300).Select(u => 0.5 + u));
        FrechetForestTrainer.Options options = Options(Outcome, X, Noise);
        (options.MinimumExampleCountPerLeaf, options.ExampleWeightColumnName) = (leafSize, "Weight");
        options.Outputs = new() { NumberOfNeighbors = 300 };
        IDataView scored = Fit(data, options).Transform(Cohort(1, seed: 2));
        var (times, events) = (Floats(data, "Time"), Floats(data, "Event"));
        (int Row, float Weight)[] near =
        [
            .. scored.GetColumn<int[]>("NeighborRows").First().Zip(Vectors(scored, "NeighborWeights")[0]),
        ];
        double WeightOf(Func<int, bool> counts) =>
            near.Where(entry => counts(entry.Row)).Sum(entry => (double)entry.Weight);

        double survival = 1;
        foreach (var (time, predicted) in Vectors(scored, "ScoreTimes")[0].Zip(Vectors(scored, "Survival")[0]))
        {
            double failing = WeightOf(row => times[row] == time && events[row] > 0);
            survival *= failing > 0 ? 1 - (failing / WeightOf(row => times[row] >= time)) : 1;
            Assert.Equal(survival, predicted, 1e-5);
        }

        Assert.InRange(survival, 0, 0.9);
    }

    /// <summary>
    /// The hazard follows the height of a bump that is over before the curve's last, unrelated value.
    /// </summary>
    [Theory]
    [InlineData(1000.0, 0.0)]
    [InlineData(1.05, 0.6)]
    public void PredictedCurvesApproachTheTrueOnesAsRowsGrow(double longestFollowUp, double censoredShare)
    {
        float[] at = [0.2f, 0.4f, 0.6f, 0.8f];
        Table Draw(int count, int seed)
        {
            var random = new Random(seed);
            double[] heights = Uniform(count, seed + 1);
            float[] Marker(double height)
            {
                var (peak, drift) = (4 + (2 * random.NextDouble()), random.NextDouble());
                return
                [
                    .. Enumerable
                        .Range(0, 12)
                        .Select(t => (float)((height * Math.Exp(-Math.Pow(t - peak, 2) / 4)) + (drift * t / 11))),
                ];
            }

            (double Event, double End)[] times =
            [
                .. heights.Select(height =>
                    (-Math.Log(random.NextDouble()) / HazardAt(height), longestFollowUp * (random.NextDouble() + 0.1))
                ),
            ];
            return new Table()
                .Scalars("Height", heights)
                .Vectors("Marker", heights.Select(Marker))
                .Scalars("Time", times.Select(pair => Math.Min(pair.Event, pair.End)))
                .Scalars("Event", times.Select(pair => pair.Event <= pair.End))
                .Ragged("At", heights.Select(_ => at));
        }

        Table test = Draw(200, 7);
        double Error(int rows)
        {
            FrechetForestTrainer.Options options = Options(Outcome, FrechetColumn.Curve("Marker"));
            (options.NumberOfTrees, options.Outputs) = (40, new() { TimeColumnName = "At" });
            float[][] predicted = Vectors(Fit(Draw(rows, rows), options).Transform(test), "Survival");
            return test.GetColumn<double>("Height")
                .Zip(predicted, (height, curve) =>
                    at.Zip(curve, (time, chance) => Math.Pow(chance - Math.Exp(-HazardAt(height) * time), 2)).Average()
                )
                .Average();
        }

        double[] errors = [Error(100), Error(800), Error(6400)];

        Assert.Equal(censoredShare, Draw(5000, 1).GetColumn<bool>("Event").Average(failed => failed ? 0 : 1), 0.03);
        Assert.True(
            errors[1] < errors[0] && errors[2] < errors[1] && errors[2] < errors[0] / 3,
            string.Join(' ', errors)
        );
        Assert.InRange(Math.Sqrt(errors[2]), 0, 0.06);
    }

    [Fact]
    public void CurvesThatCrossAreToldApart()
    {
        // One group fails very early or very late, and the other in between.
        double[] draws = Uniform(200);
        Table data = new Table()
            .Scalars("X", draws.Select((_, row) => (float)(row % 2)))
            .Scalars("Noise", Uniform(200, 2))
            .Scalars(
                "Time",
                draws.Select(
                    (u, row) =>
                        row % 2 == 0 ? 1 + u
                        : u < 0.7 ? u
                        : 2 + u
                )
            )
            .Scalars("Event", draws.Select(_ => true));

        FrechetForestTransformer forest = Fit(data, Outcome, Noise, X);

        Assert.All(Enumerable.Range(0, 20), tree => Assert.Equal("X", forest.GetTree(tree).FeatureName));
    }

    [Fact]
    public void ImportanceFindsWhatDrivesEachCause()
    {
        FrechetForestTrainer.Options options = Options(Outcome, X, FrechetColumn.Scalar("Z"), Noise);
        (options.NumberOfTrees, options.ComputeImportance) = (50, true);

        FrechetForestTransformer forest = Fit(Cohort(400, competing: true), options);

        Dictionary<string, double> importance = forest.FeatureImportance.ToDictionary(
            feature => feature.Name,
            feature => feature.Importance
        );
        Assert.True(Math.Min(importance["X"], importance["Z"]) > 5 * Math.Abs(importance["Noise"]));
        Assert.All(forest.OutOfBag.Survival.Causes, cause => Assert.InRange(cause.Concordance, 0.66, 0.85));
    }

    [Fact]
    public void ACategoryOfManyLevelsIsLearned()
    {
        static Table Coded(int count, int seed)
        {
            Table data = Cohort(count, seed);
            return data.Texts("Code", Floats(data, "X").Select(x => $"code {(int)(x * 60) * 37 % 60}"));
        }

        FrechetForestTransformer forest = Fit(Coded(900, 1), Outcome, FrechetColumn.Category("Code"), Noise);

        Assert.InRange(
            Context.Regression.EvaluateFrechet(forest.Transform(Coded(500, 2)), Outcome).Survival.Concordance,
            0.7,
            0.82
        );
    }

    [Fact]
    public void ALoneTreeIsPrunedToTheTrueGroups()
    {
        Table data = Cohort(400);
        double[] draws = Uniform(400, 9);
        data.Scalars("X", draws.Select((_, row) => (float)(row % 2)))
            .Scalars("Time", draws.Select((u, row) => -Math.Log(u) / (row % 2 == 0 ? 1 : 6)));
        var options = new FrechetTreeTrainer.Options
        {
            Label = Outcome,
            Features = [Noise, X],
            Seed = 1,
            Pruning = FrechetPruning.OneStandardError,
        };

        FrechetTreeTransformer tree = Reload(Context.Regression.Trainers.FrechetTree(options).Fit(data));

        Assert.Equal((2, "X"), (tree.LeafCount, tree.Root.FeatureName));
        Assert.InRange(tree.PruningPath.Max(step => step.LeafCount), 50, 400);
        Assert.Equal(1, Assert.IsType<Curve>(tree.Root.Left.GetPrediction()).ValueAt(0));
    }

    [Fact]
    public void SavedShardsMergeIntoTheForestOfOneRun()
    {
        Table data = Cohort(80, competing: true);
        FrechetForestTransformer Shard(int first, int count, FrechetColumn label) =>
            Fit(
                data,
                Options(label, X, Noise)
                    .With(options =>
                        (options.FirstTreeIndex, options.NumberOfTrees, options.ComputeImportance) = (
                            first,
                            count,
                            true
                        )
                    )
            );
        FrechetColumn label = Outcome.After(0.1);
        FrechetForestTransformer whole = Shard(0, 12, label);

        var merged = FrechetForestTransformer.Merge(Reload(Shard(5, 7, label)), Reload(Shard(0, 5, label)));

        Assert.Equal(Scores(whole, data), Scores(merged, data));
        Assert.Equal(whole.OutOfBag.Survival.BrierScores, merged.OutOfBag.Survival.BrierScores);
        Assert.Equal(Payload.Of(whole), Payload.Of(merged));
        Refuses<ArgumentException>(() => FrechetForestTransformer.Merge(whole, Shard(12, 1, label.Until(2))), "Label");
    }

    [Fact]
    public void AnEngineScoresARowThatHasNoOutcomeAsTheEstimatorPromised()
    {
        Table data = Cohort();
        IDataView patients = Context.Data.LoadFromEnumerable(
            Context.Data.CreateEnumerable<Patient>(data, false).ToArray()
        );
        FrechetForestTrainer trainer = Context.Regression.Trainers.FrechetForest(Options(Outcome, X));
        FrechetForestTransformer model = trainer.Fit(data);
        using var engine = Context.Model.CreatePredictionEngine<Patient, Forecast>(Reload(model));

        Forecast forecast = engine.Predict(new Patient { X = Floats(data, "X")[3] });

        IDataView scored = model.Transform(patients);
        Assert.Equal(Floats(scored)[3], forecast.Score);
        Assert.Equal(Vectors(scored, "Survival")[3], forecast.Survival);
        Assert.Equal(forecast.Survival.Length, forecast.ScoreTimes.Length);
        Assert.True(engine.Predict(new Patient { X = 0.9f }).Score > engine.Predict(new Patient { X = 0.1f }).Score);
        Assert.Equal(
            model.Transform(data).Schema.Select(column => column.Name),
            trainer
                .Append(Context.Transforms.CopyColumns("Copy", "CumulativeIncidence"))
                .Fit(data)
                .Transform(data)
                .Schema.Select(column => column.Name)
                .SkipLast(1)
        );
    }

    private sealed class Patient
    {
        public float X { get; set; }
    }

    private sealed class Forecast
    {
        public float Score { get; set; }

        public float[] ScoreTimes { get; set; }

        public float[] Survival { get; set; }
    }
}
