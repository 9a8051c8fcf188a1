using FrechForest.ML.Tests.Survival;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>The data of <see cref="CaseRecipes"/>, each as a number of rows from a seed.</summary>
internal static class MadeUpTables
{
    private const int SparseSlots = 100;

    /// <summary>Two curves on one grid, with a bump at any time. Only its width tells the labels.</summary>
    public static Table Bumps(int count, int seed)
    {
        var random = new Random(seed + 10);
        double[] us = ModelTest.Uniform(count, seed);
        float[] Bump(double u)
        {
            double peak = 3 + (10 * random.NextDouble());
            return Series(16, time =>
                Math.Exp(-Math.Pow((time - peak) / (0.7 + (2 * u)), 2)) + (0.05 * random.NextDouble())
            );
        }

        return new Table()
            .Vectors("X", us.Select(Bump))
            .Vectors("Z", us.Select(Bump))
            .Scalars("Y", us)
            .Scalars("Wide", us.Select(u => u + (0.3 * random.NextDouble()) > 0.65))
            .Keys("Class", 3, us.Select(u => 1 + (uint)(3 * u * u)));
    }

    /// <summary>Images with a spot at any place, whose size is the label.</summary>
    public static Table Spots(int count, int seed, int side, int channels)
    {
        var random = new Random(seed + 10);
        double[] us = ModelTest.Uniform(count, seed);
        float[] Spot(double u)
        {
            var (x, y) = (2 + random.Next(side - 4), 2 + random.Next(side - 4));
            double Distance(int pixel) => double.Hypot((pixel % side) - x, (pixel / side % side) - y);
            return Series(channels * side * side, slot =>
                Math.Round(Math.Exp(-Distance(slot) / (0.5 + u + (slot / (side * side)))), 2)
            );
        }

        return new Table()
            .Vectors("X", us.Select(Spot), channels == 1 ? [side, side] : [channels, side, side])
            .Scalars("Y", us)
            .Scalars("Wide", us.Select(u => u > 0.5));
    }

    /// <summary>Visits on dates of each row's own, over spans that differ much.</summary>
    public static Table Visits(int count, int seed)
    {
        var random = new Random(seed + 10);
        double[] us = ModelTest.Uniform(count, seed);
        int[][] days = Array.ConvertAll(us, _ =>
            Enumerable.Range(0, random.Next(7, 17)).Select(week => 7 * week).ToArray()
        );
        DateTime[] Dates(int[] own, int row) =>
            Array.ConvertAll(own, day => DateTime.UnixEpoch.AddDays(18_000 + (11 * row) + day));
        return new Table()
            .Ragged(
                "X",
                us.Zip(days, (u, own) =>
                    Series(own.Length, visit => Kind.WaveAt(u, own[visit] / 50.0) + (0.3 * random.NextDouble()))
                )
            )
            .Ragged("Date", days.Select(Dates))
            .Scalars("Y", us.Zip(days, (u, own) => u + (own.Length / 10.0)));
    }

    /// <summary>Missing numbers, levels, vectors and labels, and channels that are dead or have gaps.</summary>
    public static Table Gaps(int count, int seed)
    {
        var random = new Random(seed + 10);
        double[] us = ModelTest.Uniform(count, seed);
        double Gappy(double value) => random.Next(6) == 0 ? double.NaN : value + (0.2 * random.NextDouble());
        float[] Channels(double u, int row) =>
            Series(10, slot =>
                row % 4 == 1 && slot % 2 == 0 ? double.NaN : Gappy((1 + (9 * (slot % 2))) * Kind.WaveAt(u, slot / 9.0))
            );
        return new Table()
            .Scalars("X", us.Select(Gappy))
            .Texts("Level", us.Select((u, row) => row % 5 == 2 ? "" : $"level {(int)(3 * u)}"))
            .Vectors("Channels", us.Select(Channels))
            .Vectors(
                "Slots",
                us.Select(
                    (u, row) =>
                        Series(3, slot =>
                            row % 8 == 6 ? double.NaN : Math.Pow(10 * (u + (0.1 * random.NextDouble())), slot + 1)
                        )
                )
            )
            .Scalars("Y", us.Select((u, row) => row == 3 ? double.NaN : Math.Sin(5 * u)));
    }

    /// <summary>Forty levels, each with an effect of its own. Rows to score also have one that is new.</summary>
    public static Table Levels(int count, int seed)
    {
        var random = new Random(seed + 10);
        double[] effects = ModelTest.Uniform(41, 99);
        int[] levels = [.. Enumerable.Range(0, count).Select(row => seed > 1 && row == 0 ? 40 : random.Next(40))];
        return new Table()
            .Texts("X", levels.Select(level => $"level {level}"))
            .Scalars("Y", levels.Select(level => (float)(effects[level] + (0.1 * random.NextDouble()))))
            .Keys("Class", 3, levels.Select(level => 1 + (uint)(3 * effects[level])));
    }

    /// <summary>A vector that is mostly zeros, with two slots that many rows fill and one that is at times missing.</summary>
    public static Table Words(int count, int seed)
    {
        var random = new Random(seed + 10);
        VBuffer<float> Draw(int row)
        {
            int[] slots =
            [
                .. ((int[])[5, 9]).Where(_ => random.Next(2) == 0),
                random.Next(10, 26),
                random.Next(26, SparseSlots),
            ];
            float[] values = Series(slots.Length, entry =>
                row % 7 == 3 && entry == 0 ? double.NaN : 1 + random.NextDouble()
            );
            return new VBuffer<float>(SparseSlots, slots.Length, values, slots);
        }

        VBuffer<float>[] rows = [.. Enumerable.Range(0, count).Select(Draw)];
        static float LabelOf(VBuffer<float> row) =>
            row.Items()
                .Where(item => !float.IsNaN(item.Value))
                .Sum(item => item.Key < 26 ? item.Value * ((item.Key % 4) - 1.5f) : 0);
        return new Table()
            .Add("X", new VectorDataViewType(NumberDataViewType.Single, SparseSlots), rows)
            .Scalars("Y", rows.Select(LabelOf));
    }

    /// <summary>Subjects of three rows, with weights of which one is zero.</summary>
    public static Table Subjects(int count, int seed) =>
        KindRecipes
            .Of("", "vector", "scalar")
            .Draw(count, seed)
            .Texts("Subject", Enumerable.Range(0, count).Select(row => $"subject {row / 3}"))
            .Scalars("Weight", Enumerable.Range(0, count).Select(row => row == 4 ? 0 : 0.5f + (row % 4)));

    /// <summary>Angles all round the circle, which no tangent line can hold.</summary>
    public static Table Compass(int count, int seed)
    {
        double[] us = ModelTest.Uniform(count, seed);
        return new Table()
            .Scalars("X", us.Select(u => Math.Tau * u))
            .Scalars("Y", us.Select(u => 1 + (Math.Tau * u * u)));
    }

    /// <summary>Matrices of rank one.</summary>
    public static Table SingularMatrices(int count, int seed)
    {
        double[] us = ModelTest.Uniform(count, seed);
        return new Table()
            .Vectors("X", us.Select(u => new[] { 1, u, u, u * u }))
            .Vectors("Y", us.Select(u => new[] { u * u, -2 * u, -2 * u, 4 }));
    }

    /// <summary>Competing causes, their sum as a bool, a curve of visits, and times to predict at.</summary>
    public static Table Patients(int count, int seed)
    {
        Table cohort = SurvivalTest.Cohort(count, seed, competing: true);
        return cohort
            .Scalars("Died", cohort.GetColumn<float>("Event").Select(cause => cause > 0))
            .Scalars("Days", cohort.GetColumn<float>("Time").Select(time => Math.Ceiling(10.0 * time)))
            .Vectors("Marker", cohort.GetColumn<float>("X").Select(x => Kind.Floats(Kind.Wave(x, 5))))
            .Ragged("At", Enumerable.Repeat(new[] { 2.5, 6, 40 }, count));
    }

    private static float[] Series(int count, Func<int, double> valueAt) =>
        [.. Enumerable.Range(0, count).Select(slot => (float)valueAt(slot))];
}
