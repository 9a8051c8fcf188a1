using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.ML;

namespace FrechForest.ML.WebScoring;

/// <summary>
/// Serves <c>POST /score</c> from the model that <c>--model</c> names, or from one that it trains itself.
/// </summary>
internal static class ScoringApp
{
    // A longer curve costs more to compare, so the size of a request is also its price.
    private const int LargestRequest = 1 << 20;

    // Strict, or a misspelt or forgotten field would be scored as a missing value.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
        AllowDuplicateProperties = false,
        NumberHandling = JsonNumberHandling.Strict,
    };

    /// <exception cref="InvalidDataException">The model cannot be read, or does not fit the requests.</exception>
    public static WebApplication Create(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
        builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://127.0.0.1:5080");
        builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = LargestRequest);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

        string? given = builder.Configuration["model"];
        string path = given is null
            ? Path.Combine(Directory.CreateTempSubdirectory("frechforest").FullName, "model.zip")
            : Path.GetFullPath(given);
        if (given is null)
            DemoModel.TrainAndSave(path);
        builder.Services.AddPredictionEnginePool<Patient, Forecast>().FromFile(path, watchForChanges: false);

        WebApplication app = builder.Build();
        LoadModel(app, path);
        if (given is null)
            Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
        app.MapGet("/", () =>
            """POST JSON to /score, such as {"age": 60, "day": [0, 9, 25], "early": [1.0, 1.4, 2.0]}"""
        );
        app.MapPost("/score", Score);
        return app;
    }

    /// <summary>The pool loads lazily, which would leave a bad model for the first request to find.</summary>
    private static void LoadModel(WebApplication app, string path)
    {
        try
        {
            app.Services.GetRequiredService<PredictionEnginePool<Patient, Forecast>>().Predict(new Patient());
        }
        catch (Exception cause)
            when (cause
                    is IOException
                        or ArgumentException
                        or InvalidOperationException
                        or InvalidDataException
                        or FormatException
                        or UnauthorizedAccessException
            )
        {
            throw new InvalidDataException(
                $"The model {path} cannot be served. {cause.GetBaseException().Message}",
                cause
            );
        }
    }

    private static async Task<IResult> Score(HttpRequest request, PredictionEnginePool<Patient, Forecast> pool)
    {
        try
        {
            ScoreRequest body = await JsonSerializer.DeserializeAsync<ScoreRequest>(
                request.Body,
                Json,
                request.HttpContext.RequestAborted
            ) ?? throw new JsonException("The body must be a JSON object, not null.");
            return Results.Ok(pool.Predict(body.ToPatient()));
        }
        catch (Exception cause) when (cause is JsonException or InvalidDataException or BadHttpRequestException)
        {
            // The model checks the values itself, and its InvalidDataException names the column and the cause.
            return Results.Problem(
                cause.Message,
                statusCode: (cause as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest
            );
        }
    }
}
