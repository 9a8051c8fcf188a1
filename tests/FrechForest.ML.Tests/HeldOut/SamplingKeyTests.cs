using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.HeldOut;

/// <summary>Rows of one subject are drawn and held out together.</summary>
public sealed class SamplingKeyTests(Xunit.Abstractions.ITestOutputHelper output) : ModelTest
{
    internal static readonly FrechetColumn[] Features = [X, FrechetColumn.Scalar("A"), FrechetColumn.Scalar("B")];

    [Fact]
    public void FiguresRegionsAndImportanceDescribeNewSubjects()
    {
        var options = Options(Y, Features)
            .With(options =>
                (options.NumberOfTrees, options.ComputeImportance, options.Outputs) = (
                    100,
                    true,
                    new() { RegionLevel = 0.9 }
                )
            );
        var leaky = Fit(Subjects(60, 1), options);
        var grouped = Reload(Fit(Subjects(60, 1), options.With(options => options.SamplingKeyColumnName = "Subject")));
        double coverage = Enumerable
            .Range(1, 6)
            .Average(seed =>
                RegionTests
                    .HeldShares(Fit(Subjects(60, seed), options).Transform(Subjects(200, 50 + seed)), false)
                    .Average()
            );
        output.WriteLine(
            $"Explained: {leaky.OutOfBag.ExplainedVariance:F2} and {grouped.OutOfBag.ExplainedVariance:F2}. Held: {coverage:F3}."
        );

        Assert.InRange(leaky.OutOfBag.ExplainedVariance, 0.9, 1);
        Assert.InRange(grouped.OutOfBag.ExplainedVariance, -0.7, 0.1);
        Assert.InRange(coverage, 0.86, 0.95);
        Assert.True(
            grouped.FeatureImportance.Max(feature => feature.Importance)
                < leaky.FeatureImportance.Min(feature => feature.Importance) / 2
        );
        Assert.Equal(Scores(grouped, Subjects(5, 9)), Scores(grouped.WithOutputs(grouped.Outputs), Subjects(5, 9)));
    }

    [Fact]
    public void PruningAndTuningDoNotRewardLearningSubjectsByHeart()
    {
        int Leaves(string key) =>
            Context
                .Regression.Trainers.FrechetTree(
                    new FrechetTreeTrainer.Options
                    {
                        Label = Y,
                        Features = Features,
                        SamplingKeyColumnName = key,
                        Pruning = FrechetPruning.OneStandardError,
                    }
                )
                .Fit(Subjects(60, 1))
                .LeafCount;
        int? BestLeafSize(string key) =>
            Context
                .Regression.Trainers.FrechetForest(
                    Options(Y, Features).With(options => options.SamplingKeyColumnName = key)
                )
                .Tune(Subjects(60, 1), [3], [3], [1, 150])[0]
                .Options.MinimumExampleCountPerLeaf;

        Assert.InRange(Leaves(null), 20, 480);
        Assert.InRange(Leaves("Subject"), 1, 3);
        Assert.NotEqual(150, BestLeafSize(null));
        Assert.Equal(150, BestLeafSize("Subject"));
    }

    [Fact]
    public void ATreeDrawsWholeGroupsWhateverTheTypeOfTheirKey()
    {
        int[] sites = [.. Enumerable.Range(0, 60).Select(row => (int)Math.Sqrt(row))];
        Table data = Rows()
            .Texts("Text", sites.Select(site => $"site {site}"))
            .Keys("Key", 8, sites.Select(site => (uint)site + 1))
            .Scalars("Long", sites.Select(site => long.MaxValue - site))
            .Add(
                "Date",
                DateTimeDataViewType.Instance,
                sites.Select(site => DateTime.UnixEpoch.AddTicks(site)).ToArray()
            );
        int[] Drawn(string key) =>
            Reload(Fit(data, Options(Y, X).With(options => options.SamplingKeyColumnName = key)))
                .GetTree(0)
                .GetTrainingRows();
        int[] drawn = Drawn("Text");

        Assert.All(Enumerable.Range(0, 60).GroupBy(row => sites[row]), site =>
            Assert.Single(site.Select(row => drawn.Count(other => other == row)).Distinct())
        );
        Assert.All(["Key", "Long", "Date"], key => Assert.Equal(drawn, Drawn(key)));
        Refuses<ArgumentException>(
            () => Fit(Rows("vector"), Options(Y, Noise).With(options => options.SamplingKeyColumnName = "X")),
            "sampling key"
        );
    }

    [Fact]
    public void EachFoldIsOneSiteWhateverTheSeed()
    {
        Table data = Rows(count: 120).Texts("Site", Enumerable.Range(0, 120).Select(row => "ABCD"[row % 4].ToString()));
        var trainer = Context.Regression.Trainers.FrechetForest(Y, [X], numberOfTrees: 2);
        foreach (int seed in Enumerable.Range(20, 20))
        {
            var folds = Context.Regression.CrossValidateFrechet(data, trainer, Y, 4, "Site", seed);
            Assert.Equal(
                ["A", "B", "C", "D"],
                folds.Select(fold => fold.ScoredHoldOutSet.GetColumn<string>("Site").Distinct().Single()).Order()
            );
            Assert.All(folds, fold =>
                Assert.Equal(
                    (30, 90),
                    (fold.Metrics.RowCount, ((FrechetForestTransformer)fold.Model).GetTree(0).RowCount)
                )
            );
        }
    }

    [Fact]
    public void FoldsAreBalancedAndMistakesAreLogged()
    {
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.RawMessage);
        Table data = Rows(count: 60)
            .Scalars("Site", Enumerable.Range(0, 60).Select(row => row < 20 ? float.NaN : row / 4));
        var trainer = Context.Regression.Trainers.FrechetForest(
            Options(Y, X).With(options => options.SamplingKeyColumnName = "Site")
        );

        Assert.Equal(
            [20, 20, 20],
            Context.Regression.CrossValidateFrechet(data, trainer, Y, 3, "Site").Select(fold => fold.Metrics.RowCount)
        );
        Assert.Contains(log, line => line.Contains("no value in the sampling key 'Site'", StringComparison.Ordinal));
        Assert.Equal(11, Context.Regression.CrossValidateFrechet(data, trainer, Y, 12, "Site").Count);
        Assert.Contains(log, line => line.Contains("only 11 distinct values", StringComparison.Ordinal));
        Assert.DoesNotContain(log, line => line.Contains("Pass samplingKeyColumnName", StringComparison.Ordinal));
        Context.Regression.CrossValidateFrechet(data, trainer, Y, 3);
        Assert.Contains(log, line => line.Contains("Pass samplingKeyColumnName", StringComparison.Ordinal));
    }

    /// <summary>Each subject has eight nearly equal rows, and a label that its features say nothing of.</summary>
    internal static Table Subjects(int count, int seed)
    {
        var (subjects, rows) = (new Draws(count, seed), new Draws(8 * count, seed + 1000));
        double[] Repeated(double[] values, double noise) =>
            [.. rows.Normal().Select((jitter, row) => values[row / 8] + (noise * jitter))];
        return new Table()
            .Scalars("Subject", rows.Of(row => row / 8))
            .Scalars("Y", Repeated(subjects.Normal(), 0.1))
            .Scalars("X", Repeated(subjects.Uniform(), 0.01))
            .Scalars("A", Repeated(subjects.Uniform(), 0.01))
            .Scalars("B", Repeated(subjects.Uniform(), 0.01));
    }
}
