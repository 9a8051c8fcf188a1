using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>
/// One day: six morning curves over hours 0 to 11, and carbon monoxide over hours 12 to 23. NaN is missing.
/// </summary>
public sealed class AirQualityDay
{
    public string Date { get; set; } = "";

    [VectorType(AirQuality.Hours)]
    public float[] CO { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] C6H6 { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] NOx { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] NO2 { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] T { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] RH { get; set; } = [];

    [VectorType(AirQuality.Hours)]
    public float[] AH { get; set; } = [];
}

/// <summary>The paper's air quality task. A curve's time is its slot, so it counts hours.</summary>
public static class AirQuality
{
    public const string FileName = "AirQualityUCI.csv";
    public const int Hours = 12;
    private const int MostMissingHours = 10;

    private static readonly string[] Measurements = ["CO(GT)", "C6H6(GT)", "NOx(GT)", "NO2(GT)", "T", "RH", "AH"];
    private static readonly string[] FeatureNames = ["C6H6", "NOx", "NO2", "T", "RH", "AH"];

    public static FrechetColumn Label(CurveSpace? space = null) => FrechetColumn.Curve("CO", space: space);

    public static FrechetColumn[] Features(CurveSpace? space = null) =>
        [.. FeatureNames.Select(name => FrechetColumn.Curve(name, space: space))];

    public static IDataView Load(MLContext ml, string path) => ml.Data.LoadFromEnumerable(ReadDays(ml, path));

    /// <summary>
    /// The days of the UCI file that have all 24 hours, and no measurement missing in more than 10 of them.
    /// </summary>
    public static AirQualityDay[] ReadDays(MLContext ml, string path)
    {
        var options = new CurveLoaderOptions { MissingValues = ["-200"] };
        Array.ForEach(Measurements, name => options.ColumnKinds[name] = LoadedColumnKind.Curve);
        IDataView file = ml.Data.LoadCurvesFromTextFile(path, "Date", "Time", options);
        float[][][] columns = [.. Measurements.Select(name => file.GetColumn<float[]>(name).ToArray())];
        AirQualityDay[] days =
        [
            .. from day in file.GetColumn<string>("Date").Index()
            let curves = Array.ConvertAll(columns, column => column[day.Index])
            where curves.All(curve => curve.Length == 2 * Hours && curve.Count(float.IsNaN) <= MostMissingHours)
            select new AirQualityDay
            {
                Date = day.Item,
                CO = curves[0][Hours..],
                C6H6 = curves[1][..Hours],
                NOx = curves[2][..Hours],
                NO2 = curves[3][..Hours],
                T = curves[4][..Hours],
                RH = curves[5][..Hours],
                AH = curves[6][..Hours],
            },
        ];
        return days.Length > 0
            ? days
            : throw new InvalidDataException(
                $"{path}: no day has all 24 hours with at most {MostMissingHours} gaps in each measurement."
            );
    }

    /// <summary>
    /// The paper's score: the mean squared error of the out-of-bag predictions over all observed hours.
    /// </summary>
    public static double OutOfBagError(FrechetForestTransformer model) =>
        PooledError.Of(model.OutOfBag.Predictions, "CO");
}
