using FrechForest.Spaces;
using FrechForest.Spaces.Categories;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Curves.Views;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Spaces.Scalars;
using FrechForest.Trees;
using static FrechForest.Core.Tests.Trees.Growing;

namespace FrechForest.Core.Tests.Trees;

public class SplitterTests
{
    [Fact]
    public void AskingForEveryPairFindsTheBestSplitOfAll()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] x = Uniform(20, seed),
                y = Uniform(20, 1000 + (seed * seed));
            Tree stump = Maximal(
                Data(Labels(y), new ScalarFeature(x)),
                new TreeSettings
                {
                    CandidatesPerFeature = 20 * 19 / 2,
                    MaximumDepth = 1,
                    Seed = seed,
                }
            );
            double[] ordered = [.. y.Zip(x).OrderBy(pair => pair.Second).Select(pair => pair.First)];
            double least = Enumerable
                .Range(1, 19)
                .Min(cut => SumOfSquares(ordered[..cut]) + SumOfSquares(ordered[cut..]));
            Assert.Equal(
                least,
                Enumerable.Range(0, 2).Sum(leaf => SumOfSquares(stump.RowsOf(leaf).ToArray().Select(row => y[row]))),
                1e-9
            );
        }
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(100, 100)]
    [InlineData(189, 189)]
    [InlineData(1000, 190)]
    public void TheDrawnPairsAreDistinct(int wanted, int expected)
    {
        var feature = new RecordingFeature(Uniform(20, 1));
        Maximal(
            Data(Labels(Uniform(20, 2)), feature),
            new TreeSettings { CandidatesPerFeature = wanted, MaximumDepth = 1 }
        );
        Assert.Equal(expected, feature.Pairs.Count);
        Assert.Distinct(feature.Pairs);
        Assert.DoesNotContain(feature.Pairs, pair => pair.Low == pair.High);
    }

    [Fact]
    public void ASetMtryIsKeptToTheLetter()
    {
        RecordingFeature[] features =
        [
            .. Enumerable.Range(0, 6).Select(seed => new RecordingFeature(Uniform(20, seed))),
        ];
        Maximal(Data(Labels(Uniform(20, 9)), features), new TreeSettings { FeaturesPerSplit = 2, MaximumDepth = 1 });
        Assert.Equal(2, features.Count(feature => feature.Pairs.Count > 0));
    }

    [Fact]
    public void TwoMeansEndsAtTheMeansOfItsSides()
    {
        double[] x = [0, 1, 2, 3, 20, 22, 27];
        Tree stump = Maximal(
            Data(Labels(x), new ScalarFeature(x)),
            new TreeSettings { Splitter = SplitterKind.TwoMeans, MaximumDepth = 1 }
        );
        Assert.Equal([1.5, 23], stump.Centers.Cast<double>().Order());
    }

    [Fact]
    public void ATieGoesLeftInTrainingAndInScoring()
    {
        double[] x = [0, 2, 1];
        double[][] points = [.. x.Select(value => new[] { value })];
        Curve[] curves = [.. points.Select(point => new Curve([0.0], point))];
        AssertTieGoesLeft(new ScalarFeature(x), x[2]);
        AssertTieGoesLeft(new CategoryFeature([new(0), new(2), new(1)], 3), new Level(1));
        AssertTieGoesLeft(FlatFeature.Fit(points, 1), points[2]);
        AssertTieGoesLeft(new MetricFeature<double[]>(new EuclideanSpace(1), points, Identities.Points), points[2]);
        AssertTieGoesLeft(ElasticFeature.Fit((ElasticSpace)CurveSpace.FrechetSum(), curves, 1), curves[2]);
        AssertTieGoesLeft(MultiViewCurveFeature.Fit(curves, 1), curves[2]);
    }

    [Fact]
    public void PurelyRandomCutsIgnoreTheLabelsAndAreUniform()
    {
        double[] x = [.. Enumerable.Range(0, 501).Select(i => Math.Pow(i / 500.0, 2))];
        Tree Grow(double[] y, int seed) =>
            Maximal(
                Data(Labels(y), new ScalarFeature(x)),
                new TreeSettings
                {
                    Splitter = SplitterKind.PurelyRandom,
                    CutsPerFeature = 9,
                    Seed = seed,
                }
            );
        Assert.Equal(Grow(x, 1).LeafStarts, Grow(new double[x.Length], 1).LeafStarts);

        // The least of nine uniform cuts has mean 1/10 and deviation 0.09, wherever the rows lie.
        Tree[] trees = [.. Enumerable.Range(0, 200).Select(seed => Grow(x, seed))];
        Assert.InRange(trees.Average(tree => tree.LeafCount), 9.8, 10);
        Assert.Equal(0.1, trees.Average(tree => x[tree.RowsOf(0)[^1]]), 0.02);
    }

    [Fact]
    public void RowsThatMissAFeatureGoWhereTheirLabelsFit()
    {
        double[] x = [0, 1, 2, 3, 10, double.NaN, double.NaN],
            y = [0, 0, 0, 0, 5, 5, 5];
        Tree stump = Maximal(
            Data(Labels(y), new ScalarFeature(x)),
            new TreeSettings { CandidatesPerFeature = 100, MaximumDepth = 1 }
        );
        Assert.Equal([4, 5, 6], stump.RowsOf(stump.Nodes[0].Split.MissingGoesRight ? 1 : 0).ToArray());
    }

    private static void AssertTieGoesLeft<T>(Feature<T> feature, T halfway)
        where T : notnull
    {
        var (sides, query) = (new Partition(3), (Query<T>)feature.CreateQuery());
        query.Load(halfway);
        foreach (int right in new[] { 0, 1 })
        {
            var split = new Split
            {
                View = feature.WholeView,
                Left = 1 - right,
                Right = right,
            };
            feature.CreateRouter().Route(split, [], [0, 1, 2], sides);
            Assert.Equal([right], sides.Right.ToArray());
            Assert.False(query.GoesRight(split));
        }
    }

    private sealed class RecordingFeature(double[] values) : Feature<double>(values)
    {
        public List<(int Low, int High)> Pairs { get; } = [];

        public override CoordinateSource CreateCoordinates() => throw new NotSupportedException();

        public override Feature Over(IReadOnlyList<object> items) => throw new NotSupportedException();

        public override object Center(ReadOnlySpan<int> rows, double[] weights) => throw new NotSupportedException();

        public override Query CreateQuery() => throw new NotSupportedException();

        public override Router CreateRouter() => new Recorder(this, new ScalarFeature(Items).CreateRouter());

        private sealed class Recorder(RecordingFeature owner, Router inner) : Router
        {
            public override void Route(
                in Split split,
                IReadOnlyList<object> centers,
                ReadOnlySpan<int> rows,
                Partition sides
            )
            {
                owner.Pairs.Add((Math.Min(split.Left, split.Right), Math.Max(split.Left, split.Right)));
                inner.Route(split, centers, rows, sides);
            }
        }
    }
}
