using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>
/// One day: seven curves over hours 0 to 23. NaN is missing.
/// </summary>
public sealed class AirQualityDay
{
    public string Date { get; set; } = "";

    [VectorType(AirQuality.HoursOfDay)]
    public float[] CO { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] C6H6 { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] NOx { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] NO2 { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] T { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] RH { get; set; } = [];

    [VectorType(AirQuality.HoursOfDay)]
    public float[] AH { get; set; } = [];
}

/// <summary>
/// The paper's air quality task: six curves over hours 0 to 11 predict carbon monoxide over hours 12 to 23. A curve's
/// time is its slot, so it counts hours.
/// </summary>
public static class AirQuality
{
    public const string FileName = "AirQualityUCI.csv";
    public const int HoursOfDay = 24;

    /// <summary>The hours of the morning, and of the afternoon.</summary>
    public const int Hours = 12;
    private const int LastMorningHour = Hours - 1;
    private const int MostMissingHours = 10;

    private static readonly string[] Measurements = ["CO(GT)", "C6H6(GT)", "NOx(GT)", "NO2(GT)", "T", "RH", "AH"];
    private static readonly string[] FeatureNames = ["C6H6", "NOx", "NO2", "T", "RH", "AH"];

    public static FrechetColumn Label(CurveSpace? space = null) =>
        FrechetColumn.Curve("CO", space: space).After(LastMorningHour);

    public static FrechetColumn[] Features(CurveSpace? space = null) =>
        [.. FeatureNames.Select(name => FrechetColumn.Curve(name, space: space).Until(LastMorningHour))];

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
            where curves.All(curve => curve.Length == HoursOfDay && curve.Count(float.IsNaN) <= MostMissingHours)
            select new AirQualityDay
            {
                Date = day.Item,
                CO = curves[0],
                C6H6 = curves[1],
                NOx = curves[2],
                NO2 = curves[3],
                T = curves[4],
                RH = curves[5],
                AH = curves[6],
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
