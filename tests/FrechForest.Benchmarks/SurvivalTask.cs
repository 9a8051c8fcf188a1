using System.Globalization;
using System.Text.Json;
using FrechForest.ML;
using FrechForest.Testing;
using Microsoft.ML;

namespace FrechForest.Benchmarks;

/// <summary>One line of a survival task's file.</summary>
internal sealed record Subject(
    int Fold,
    Dictionary<string, double> Numbers,
    Dictionary<string, string> Categories,
    Dictionary<string, Marker> Curves,
    double Time,
    int Event
);

/// <summary>A subject's values of one marker, at its times.</summary>
internal sealed record Marker(double[] T, double[] V);

/// <summary>A real survival task, with its five folds.</summary>
internal sealed record SurvivalTask(Subject[] Subjects)
{
    public const int Folds = 5;

    public static FrechetColumn Label => FrechetColumn.Survival("time", "event");

    public FrechetColumn[] Features =>
        [
            .. Subjects[0].Numbers.Keys.Select(FrechetColumn.Scalar),
            .. Subjects[0].Categories.Keys.Select(FrechetColumn.Category),
            .. Subjects[0].Curves.Keys.Select(name => FrechetColumn.Curve(name, "visit")),
        ];

    public static SurvivalTask Read(string name) =>
        new([
            .. File.ReadLines(Repository.DataFile($"survival/{name}.jsonl"))
                .Select(line => JsonSerializer.Deserialize<Subject>(line, JsonSerializerOptions.Web)!),
        ]);

    public SurvivalTask Where(Func<Subject, bool> isWanted) => new([.. Subjects.Where(isWanted)]);

    /// <summary>The subjects as users would load them: from a table with a line for each visit.</summary>
    public IDataView Load()
    {
        static IEnumerable<string> Lines(Subject subject, int id)
        {
            IEnumerable<double> visits = subject
                .Curves.Values.SelectMany(marker => marker.T)
                .Distinct()
                .DefaultIfEmpty();
            string ValueAt(Marker marker, double visit) =>
                Array.IndexOf(marker.T, visit) is >= 0 and int point ? Text(marker.V[point]) : "NA";
            return visits
                .Order()
                .Select(visit =>
                    Join([
                        Text(id),
                        Text(visit),
                        .. Constants(subject),
                        .. subject.Curves.Values.Select(marker => ValueAt(marker, visit)),
                    ])
                );
        }

        string header = Join(["id", "visit", .. ConstantNames, .. Subjects[0].Curves.Keys]);
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, Subjects.SelectMany(Lines).Prepend(header));
            return Workloads.Context.Data.LoadCurvesFromTextFile(path, "id", "visit");
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>A table for a peer that takes no curves, with each marker's last value and slope.</summary>
    public string Flattened()
    {
        static double[] LastAndSlope(Marker marker)
        {
            var (time, value) = (marker.T.Average(), marker.V.Average());
            double spread = marker.T.Sum(t => (t - time) * (t - time));
            double covariance = marker.T.Zip(marker.V, (t, v) => (t - time) * (v - value)).Sum();
            return [marker.V[^1], spread > 0 ? covariance / spread : 0];
        }

        static string Line(Subject subject) =>
            Join([.. Constants(subject), .. subject.Curves.Values.SelectMany(LastAndSlope).Select(Text)]);
        IEnumerable<string> summaries = Subjects[0].Curves.Keys.SelectMany(name => new[] { name, $"{name}_slope" });
        return string.Join('\n', Subjects.Select(Line).Prepend(Join([.. ConstantNames, .. summaries]))) + '\n';
    }

    private string[] ConstantNames => ["time", "event", .. Subjects[0].Numbers.Keys, .. Subjects[0].Categories.Keys];

    private static string[] Constants(Subject subject) =>
        [Text(subject.Time), Text(subject.Event), .. subject.Numbers.Values.Select(Text), .. subject.Categories.Values];

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Join(string[] cells) => string.Join(',', cells);
}
