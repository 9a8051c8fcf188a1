using MathNet.Numerics.Statistics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples.Tests;

public class GeneratorTests
{
    /// <summary>
    /// Forty made-up images of each digit: the first pixel is the digit and the second a serial number.
    /// </summary>
    private static readonly ImageSimulation Numbered = new(
        Enumerable
            .Range(0, 400)
            .ToLookup(serial => serial % 10, serial => (float[])[serial % 10, serial, .. new float[782]])
    );

    // The paper's formulas at t = 0.25, worked out apart from the code under test.
    [Theory]
    [InlineData(1, 0.224749, 0.272, 0.05)]
    [InlineData(2, 0.05, 0.083385, 0.272)]
    [InlineData(3, 0.224749, 0.272, 0.05)]
    [InlineData(4, 0.05, 0.083385, 0.083385)]
    [InlineData(5, -0.111098, 0.03125, 0.224749)]
    [InlineData(6, -0.150809, 0.418582, 0.272)]
    public void InputBehaviorsFollowThePaper(int input, double first, double second, double third) =>
        Assert.Equal(
            [first, second, third],
            Enumerable.Range(1, 3).Select(group => Math.Round(Behaviors.Input(input, group, 0.25), 6))
        );

    [Theory]
    [InlineData(1, 0.230103, 0.655, 0.083385)]
    [InlineData(2, 1.423888, 1.413153, 0.0289)]
    [InlineData(3, 0.418582, -0.158547, 0.269287)]
    public void OutputBehaviorsFollowThePaper(int firstGroup, double first, double second, double third) =>
        Assert.Equal(
            [first, second, third],
            Enumerable.Range(1, 3).Select(group => Math.Round(Behaviors.Output(firstGroup, group, 0.25), 6))
        );

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void DrawsHaveThePapersDistributions(int groups)
    {
        SimulatedRow[] rows = new Simulation(3000) { Groups = groups }.Generate(1);
        void AssertNormal(IEnumerable<double> draws, double mean, double deviation)
        {
            var moments = new RunningStatistics(draws);
            Assert.Equal(mean, moments.Mean, 4 * deviation / Math.Sqrt(moments.Count));
            Assert.Equal(deviation, moments.StandardDeviation, 4 * deviation / Math.Sqrt(2 * moments.Count));
        }

        AssertNormal(rows.Select(row => (double)row.R1), 1, 0.3);
        AssertNormal(rows.Select(row => (double)row.R1 - row.R2), 0, 0.3 * Math.Sqrt(2));
        AssertNormal(
            rows.SelectMany(row => row.X1.Select((x, i) => x - (row.R1 * Behaviors.Input(1, row.G1, i * 0.05)))),
            0,
            0.02
        );
        AssertNormal(
            rows.SelectMany(row => row.X2.Select((x, i) => x - (row.R1 * Behaviors.Input(2, row.G2, i * 0.05)))),
            0,
            0.02
        );
        AssertNormal(
            rows.SelectMany(row => row.Y.Select((y, i) => y - (row.R1 * Behaviors.Output(row.G1, row.G2, i * 0.05)))),
            0,
            0.05
        );
        var cells = rows.CountBy(row => (row.G1, row.G2)).ToArray();
        Assert.Equal(groups * groups, cells.Length);
        Assert.All(cells, cell => Assert.Equal(1.0 / cells.Length, cell.Value / 3000.0, 0.03));
    }

    [Fact]
    public void TheLastFourInputsSayNothingAboutTheOutput()
    {
        SimulatedRow[] rows = new Simulation(3000).Generate(2);
        Assert.All(
            new Func<SimulatedRow, float[]>[] { row => row.X3, row => row.X4, row => row.X5, row => row.X6 },
            input =>
                Assert.Equal(
                    0,
                    Correlation.Pearson(
                        rows.Select(row => (double)input(row)[20]),
                        rows.Select(row => (double)row.Y[0])
                    ),
                    0.07
                )
        );
    }

    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(0.2, 4)]
    [InlineData(0.3, 6)]
    public void GapsHideDifferentPointsOfTheSameCurves(double share, int points)
    {
        SimulatedRow[] whole = new Simulation().Generate(3),
            gapped = new Simulation { MissingShare = share }.Generate(3);
        Assert.All(gapped.SelectMany(row => new[] { row.X1, row.X6, row.Y }), curve =>
            Assert.Equal(points, curve.Count(float.IsNaN))
        );
        Assert.All(whole.Zip(gapped).SelectMany(pair => pair.First.Y.Zip(pair.Second.Y)), point =>
            Assert.True(float.IsNaN(point.Second) || point.First == point.Second)
        );
        Assert.InRange(gapped.Count(row => row.X1.Select(float.IsNaN).SequenceEqual(row.Y.Select(float.IsNaN))), 0, 3);
    }

    [Theory]
    [InlineData(OutputShift.None, 0, 0)]
    [InlineData(OutputShift.Constant, 1, 1)]
    [InlineData(OutputShift.Random, 0, 0.5)]
    public void ShiftsMoveOnlyTheOutputsTimes(OutputShift shift, double earliest, double latest)
    {
        SimulatedRow[] plain = new Simulation(500).Generate(4),
            shifted = new Simulation(500) { Shift = shift }.Generate(4);
        Assert.Equal(plain.Select(row => row.Y), shifted.Select(row => row.Y));
        Assert.Equal(earliest, shifted.Min(row => row.YTime[0]), 0.01);
        Assert.Equal(latest, shifted.Max(row => row.YTime[0]), 0.01);
        Assert.All(shifted[0].Time.Index(), time => Assert.Equal(time.Index * 0.05, time.Item, 1e-6));
        Assert.All(shifted[0].YTime.Index(), time =>
            Assert.Equal(shifted[0].YTime[0] + (time.Index * 0.05), time.Item, 1e-6)
        );
    }

    [Fact]
    public void TheSeedDecidesTheData()
    {
        float[][] rows = [.. new Simulation(5).Generate(1).Select(row => row.Y)];
        Assert.Equal(rows, new Simulation(5).Load(new MLContext(), 1).GetColumn<float[]>("Y"));
        Assert.NotEqual(rows[0], new Simulation(5).Generate(2)[0].Y);
    }

    [Fact]
    public void MixedRowsShowTheirGroupsAndVaryWidely()
    {
        MixedRow[] rows = Numbered.Mixed(2000, 1);
        Assert.Equal(
            rows.Select(row => (float)row.G1),
            new MLContext().Data.LoadFromEnumerable(rows).GetColumn<float[]>("I1").Select(image => image[0])
        );
        Assert.All(rows, row => Assert.Equal(row.G2, row.I2[0]));
        Assert.Equal(1, rows.Select(row => (double)row.R1).StandardDeviation(), 0.06);
    }

    [Fact]
    public void DigitsFollowThePapersTableWithoutRepeatingAnImage()
    {
        var large = new Dictionary<(int, int), uint>
        {
            [(1, 1)] = 1,
            [(2, 1)] = 3,
            [(1, 2)] = 5,
            [(2, 2)] = 7,
        };
        DigitRow[] rows = Numbered.Digits(150, 1);
        Assert.All(rows, row => Assert.Equal(large[(row.G1, row.G2)] + (row.R1 > 1 ? 0u : 1u), row.Digit));
        Assert.Equal(
            new MLContext().Data.LoadFromEnumerable(rows).GetColumn<uint>("Digit"),
            rows.Select(row => (uint)row.Image[0] + 1)
        ); // Keys count from 1.;
        Assert.Distinct(rows.Select(row => row.Image[1]));
    }

    [Fact]
    public void PooledErrorCountsEachObservedPointOnce() =>
        Assert.Equal(
            (1 + 4 + 16) / 3.0,
            PooledError.Of(
                [
                    [1, 2],
                    [float.NaN, 4],
                ],
                [
                    [0, 0],
                    [9, 0],
                ]
            ),
            1e-12
        );

    [RealDataFact]
    public void MnistOnesHaveLessInkThanTwos()
    {
        MixedRow[] rows = new ImageSimulation(Repository.DataFolder).Mixed(100, 1);
        double Ink(int digit) => rows.Where(row => row.G1 == digit).Average(row => row.I1.Sum());
        Assert.InRange(Ink(1) / Ink(2), 0.35, 0.7);
        Assert.Equal(1, rows.Max(row => row.I1.Max()));
    }

    [RealDataFact]
    public void TheAirQualityFileGivesThePapersDays()
    {
        AirQualityDay[] days = AirQuality.ReadDays(new MLContext(), Repository.DataFile(AirQuality.FileName));
        Assert.Equal(304, days.Length);
        Assert.Equal(26, days.Sum(day => day.CO[AirQuality.Hours..].Count(float.IsNaN)));
    }
}
