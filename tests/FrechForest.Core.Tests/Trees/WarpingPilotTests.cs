using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Labels;
using FrechForest.Trees;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class WarpingPilotTests
{
    private const int Rows = 6000;
    private const int Points = 40;

    [Fact]
    public void CurvesThatAreAlignedInTimeGetNoWarpedSplit()
    {
        TrainingSet data = Aligned(Rows);
        Assert.False(WarpsTime(data));
        Assert.DoesNotContain(ViewsOf(data), data.Features[0].IsWarping);
    }

    [Fact]
    public void PeaksThatShiftInTimeKeepTheirWarpedSplits()
    {
        TrainingSet data = Draw(Rows, random =>
        {
            var (first, second, start) = (
                1 + random.NextDouble(),
                1 + random.NextDouble(),
                5 + (20 * random.NextDouble())
            );
            double Peak(double time) => Math.Exp(-time * time / 4);
            return (time => (first * Peak(time - start)) + (second * Peak(time - start - 9)), first - second);
        });
        Assert.True(WarpsTime(data));
        Assert.Contains(ViewsOf(data), data.Features[0].IsWarping);
    }

    [Fact]
    public void WarpingStaysWhereThePilotCannotTell()
    {
        TrainingSet data = Aligned(Rows);
        Assert.True(WarpsTime(Aligned((2 * WarpingPilot.LeastSample) - 1)));
        Assert.True(WarpsTime(data with { Groups = [.. Enumerable.Range(0, Rows).Select(row => row % 12)] }));
        Assert.True(WarpsTime(data with { Labels = Labels(Uniform(Rows, seed: 7)) }));
    }

    [Fact]
    public void TheAnswerDoesNotDependOnTheThreadsOrTheTreesOfAShard()
    {
        var threads = new Workers(3, CancellationToken.None);
        foreach (int seed in Enumerable.Range(0, 4))
        {
            // With so few rows the answer is close, and varies with the seed.
            var settings = new TreeSettings { Seed = seed };
            Assert.Equal(
                TrainingPlan.ForForest(Aligned(2000), settings, 1, 0, OneThread).Strategy,
                TrainingPlan.ForForest(Aligned(2000), settings, 500, 1 << 28, threads).Strategy
            );
        }
    }

    [Fact]
    public void LabelsThatHaveOnlyADistanceCostThePilotNoSearchForAMean()
    {
        TrainingSet flat = Aligned(Rows);
        var line = new CountingLine();
        var numbers = (VectorLabels)flat.Labels;
        double[][] points =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row => numbers.Resolve(numbers.Mean(new Mixture(Rows).Of([row], flat.Weights)))),
        ];
        var labels = new MetricLabels<double[]>(line, points, null);
        labels.PrepareCriterion(exact: false, OneThread);
        long forCriterion = line.Calls;

        Assert.False(WarpsTime(flat with { Labels = labels }));

        // The plan places the labels once more for its criterion, and once for the pilot.
        Assert.Equal(3 * forCriterion, line.Calls);
    }

    private static bool WarpsTime(TrainingSet data) =>
        Plan(data, new TreeSettings(), isLoneTree: false).Strategy.WarpsTime;

    private static IEnumerable<long> ViewsOf(TrainingSet data) =>
        Bag(data, 2).SelectMany(bagged => bagged.Tree.Nodes).Select(node => node.Split.View);

    private static TrainingSet Aligned(int count) => Draw(count, random =>
        {
            var (height, slope) = (random.NextDouble(), random.NextDouble());
            double At(int time) =>
                (height * Math.Sin(time / 5.0)) + (slope * time / Points) + (random.NextDouble() / 2);
            return (At, (height * slope) + (random.NextDouble() / 5));
        });

    private static TrainingSet Draw(int count, Func<Random, (Func<int, double> ValueAt, double Label)> drawRow)
    {
        var random = new Random(1);
        float[] times = [.. Enumerable.Range(0, Points).Select(time => (float)time)];
        var (curves, labels) = (new Curve[count], new double[count]);
        for (int row = 0; row < count; row++)
        {
            (var valueAt, labels[row]) = drawRow(random);
            curves[row] = new Curve(times, [.. times.Select(time => (float)valueAt((int)time))]);
        }

        return Data(Labels(labels), MultiViewCurveFeature.Fit(curves, 1));
    }

    private sealed class CountingLine : IMetricSpace<double[]>
    {
        public long Calls { get; private set; }

        public double Distance(double[] a, double[] b)
        {
            Calls++;
            return Math.Abs(a[0] - b[0]);
        }
    }
}
