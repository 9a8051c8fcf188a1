using System.Diagnostics;
using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Benchmarks;

/// <summary>Sparse features beside FastForest, with default options. Each fit has a process of its own.</summary>
internal static class SparseSpeed
{
    private const string Peer = "FastForest";
    private const int Words = 50_000;

    private static readonly string[] Trainers = ["FrechetForest", "FrechetRidge", "FrechetEnsemble"];

    public static void Print()
    {
        Cost peer = BestOf("hashed", Peer, rounds: 3);
        foreach (string trainer in Trainers)
        {
            Cost ours = BestOf("hashed", trainer, rounds: 3);
            var (time, memory) = (ours.Seconds / peer.Seconds, ours.Megabytes / peer.Megabytes);
            Measure.Row(
                $"{trainer}, 400 rows of hashed one-hot levels",
                ours.ToString(),
                $"{Peer} {peer}",
                $"{time:F1}× the time, {memory:F1}× the memory"
            );
        }

        peer = BestOf("words", Peer, rounds: 1);
        foreach (string trainer in Trainers)
        {
            Cost ours = BestOf("words", trainer, rounds: 1);
            Measure.Row(
                $"{trainer}, 20,000 rows by {Words:N0} sparse slots",
                ours.ToString(),
                $"{Peer} {peer}",
                $"{ours.Seconds / peer.Seconds:F1}× the time"
            );
        }
    }

    /// <summary>Prints the seconds of one fit, the megabytes of this process at its peak, and R² on new rows.</summary>
    public static void FitAndPrint(string task, string trainer)
    {
        var ml = new MLContext(1);
        IEstimator<ITransformer> pipeline = trainer switch
        {
            Peer => ml.Regression.Trainers.FastForest(),
            "FrechetRidge" => ml.Regression.Trainers.FrechetRidge(),
            "FrechetEnsemble" => ml.Regression.Trainers.FrechetEnsemble(),
            _ => ml.Regression.Trainers.FrechetForest(),
        };
        var (training, test) = (Visits(ml, 400, seed: 1), Visits(ml, 1000, seed: 2));
        if (task == "words")
            (training, test) = (Texts(ml, 20_000, seed: 1), Texts(ml, 1000, seed: 2));
        else
            pipeline = ml
                .Transforms.Categorical.OneHotHashEncoding("Hashed", nameof(Visit.Site))
                .Append(ml.Transforms.Concatenate("Features", "Hashed", nameof(Visit.Age)))
                .Append(pipeline);

        ITransformer? model = null;
        double seconds = Measure.Seconds(() => model = pipeline.Fit(training));
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.Write($"{seconds} {megabytes} {ml.Regression.Evaluate(model!.Transform(test)).RSquared}");
    }

    private static Cost BestOf(string task, string trainer, int rounds)
    {
        Cost Run()
        {
            string[] words = Child.Run(Child.Self("sparse-row", task, trainer)).Split(' ');
            double[] figures = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
            return new Cost(figures[0], figures[1], figures[2]);
        }

        return Measure.InRounds(Run, rounds).MinBy(cost => cost.Seconds)!;
    }

    /// <summary>The label adds an effect of one of 40 sites to that of a number.</summary>
    private static IDataView Visits(MLContext ml, int count, int seed)
    {
        var random = new Random(seed);
        Visit Draw(int row)
        {
            var (site, age) = (random.Next(40), random.NextSingle());
            return new Visit($"site {site}", age, (37 * site % 100 / 25f) + (4 * age) + random.NextSingle());
        }

        return ml.Data.LoadFromEnumerable(Enumerable.Range(0, count).Select(Draw).ToArray());
    }

    /// <summary>
    /// Thirty words a row by Zipf's law. One in seven of the first 2,000 adds 1 to the label or takes 1.
    /// </summary>
    private static IDataView Texts(MLContext ml, int count, int seed)
    {
        var random = new Random(seed);
        Text Draw(int row)
        {
            int[] words =
            [
                .. Enumerable.Range(0, 30).Select(_ => (int)Math.Pow(Words, random.NextDouble())).Distinct().Order(),
            ];
            float[] weights = Array.ConvertAll(words, _ => 0.5f + random.NextSingle());
            int effect = words.Where(word => word is > 10 and < 2000 && word % 7 == 0).Sum(word => (word % 2 * 2) - 1);
            return new Text(new VBuffer<float>(Words, words.Length, weights, words), effect + random.NextSingle());
        }

        return ml.Data.LoadFromEnumerable(Enumerable.Range(0, count).Select(Draw).ToArray());
    }

    private sealed record Visit(string Site, float Age, float Label);

    private sealed record Text([property: VectorType(Words)] VBuffer<float> Features, float Label);

    private sealed record Cost(double Seconds, double Megabytes, double RSquared)
    {
        public override string ToString() => $"{Seconds:F2} s, {Megabytes:F0} MB, R² {RSquared:F2}";
    }
}
