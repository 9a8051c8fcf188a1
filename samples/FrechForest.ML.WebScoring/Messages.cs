namespace FrechForest.ML.WebScoring;

/// <summary>The body of a request. Null is a missing value.</summary>
internal sealed record ScoreRequest(float? Age, float[] Day, float?[] Early)
{
    public Patient ToPatient() =>
        new()
        {
            Age = Age ?? float.NaN,
            Day = Day,
            Early = Array.ConvertAll(Early, value => value ?? float.NaN),
        };
}

/// <summary>The columns that the model reads.</summary>
internal class Patient
{
    public float Age { get; set; }

    public float[] Day { get; set; } = [];

    public float[] Early { get; set; } = [];
}

/// <summary>The columns that the model gives, and the body of the response.</summary>
internal sealed class Forecast
{
    public float[] ScoreTimes { get; set; } = [];

    public float[] Score { get; set; } = [];
}
