using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.ML;

namespace FrechForest.ML.WebScoring.Tests;

/// <summary>The sample on a free loopback port, serving a model that the tests can also load.</summary>
public sealed class Server : IAsyncLifetime
{
    private WebApplication _app;

    public string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    public string ModelPath => Path.Combine(Folder, "model.zip");

    public HttpClient Client { get; private set; }

    public static async Task<(WebApplication App, HttpClient Client)> Start(params string[] args)
    {
        WebApplication app = ScoringApp.Create([.. args, "--urls", "http://127.0.0.1:0"]);
        await app.StartAsync();
        return (
            app,
            new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) }
        );
    }

    public async Task InitializeAsync()
    {
        // Not the seed of the sample's own model, so that ignoring --model would show.
        DemoModel.TrainAndSave(ModelPath, seed: 2);
        (_app, Client) = await Start("--model", ModelPath);
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await _app.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
    }
}

public sealed class WebScoringTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task ConcurrentRequestsEachGetTheirOwnPredictionAmongBadOnes()
    {
        var random = new Random(1);
        ScoreRequest[] requests =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(number =>
                {
                    float[] days = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => 30 * random.NextSingle())];
                    float slope = random.NextSingle() / 20;
                    return new ScoreRequest(
                        number % 5 == 0 ? null : random.Next(40, 80),
                        days,
                        [.. days.Select(day => random.Next(6) == 0 ? (float?)null : 1 + (slope * day))]
                    );
                }),
        ];
        var ml = new MLContext();
        using var engine = ml.Model.CreatePredictionEngine<Patient, Forecast>(ml.Model.Load(server.ModelPath, out _));
        Forecast[] expected = [.. requests.Select(request => engine.Predict(request.ToPatient()))];
        Assert.True(expected.DistinctBy(forecast => forecast.Score[0]).Count() > 250);

        await Parallel.ForAsync(
            0,
            requests.Length,
            new ParallelOptions { MaxDegreeOfParallelism = 16 },
            async (number, cancellation) =>
            {
                using HttpResponseMessage bad = await server.Client.PostAsJsonAsync(
                    "/score",
                    requests[number] with
                    {
                        Day = [.. requests[number].Day, 1],
                    },
                    cancellation
                );
                Assert.Equal(HttpStatusCode.BadRequest, bad.StatusCode);
                Assert.Equal(expected[number].Score, (await Score(server.Client, requests[number])).Score);
            }
        );
    }

    [Theory]
    [InlineData("""{"age": 60, "day": [0, 1], "early": [1, 2, 3]}""", "'Early'.*2 times")]
    [InlineData("""{"age": 1e99, "day": [0], "early": [1]}""", "'Age'.*infinit")]
    [InlineData("""{"age": 60, "day": [0], "early": [1e99]}""", "'Early'.*infinit")]
    [InlineData("""{"age": 60, "early": [1]}""", "missing.*day")]
    [InlineData("""{"age": 60, "day": null, "early": [1]}""", "'Day'.*null")]
    [InlineData("""{"age": 60, "day": [0], "early": [1], "weight": 70}""", "'weight'")]
    [InlineData("""{"age": 60, "age": 61, "day": [0], "early": [1]}""", "Duplicate.*age")]
    [InlineData("""{"age": "sixty", "day": [0], "early": [1]}""", @"\$\.age")]
    [InlineData("""{"age": 60, "day": [0""", @"\$\.day")]
    [InlineData("null", "not null")]
    [InlineData("", "JSON")]
    public async Task ABadRequestGets400WithTheCause(string body, string cause)
    {
        using HttpResponseMessage response = await server.Client.PostAsync(
            "/score",
            new StringContent(body, Encoding.UTF8, "application/json")
        );
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Matches(
            cause,
            (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString()
        );
    }

    [Fact]
    public async Task AHugeRequestIsRefused()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/score")
        {
            Content = new ByteArrayContent(new byte[2 << 20]),
            Headers = { ExpectContinue = true },
        };
        using HttpResponseMessage response = await server.Client.SendAsync(request);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public async Task WithNoModelItTrainsOneThatContinuesALine()
    {
        var (app, client) = await Server.Start();
        await using (app)
        using (client)
        {
            foreach (float slope in (float[])[0.01f, 0.04f])
            {
                float[] days = [1, 8, 15, 22, 29];
                Forecast forecast = await Score(client, new(60, days, [.. days.Select(day => 1 + (slope * day))]));
                Assert.Equal([40, 50, 60], forecast.ScoreTimes);
                Assert.All(forecast.ScoreTimes.Zip(forecast.Score), point =>
                    Assert.Equal(1 + (slope * point.First), point.Second, 0.3)
                );
            }
        }
    }

    [Fact]
    public async Task TheDefaultAddressIsLoopback()
    {
        await using WebApplication app = ScoringApp.Create(["--model", server.ModelPath]);
        Assert.True(new Uri(app.Configuration.GetValue<string>("urls")).IsLoopback);
    }

    [Fact]
    public void AModelThatCannotServeIsRefusedAtTheStart()
    {
        string Refusal(string name) =>
            Assert
                .Throws<InvalidDataException>(() => ScoringApp.Create(["--model", Path.Combine(server.Folder, name)]))
                .Message;
        File.WriteAllText(Path.Combine(server.Folder, "text.zip"), "This is not a model.");
        var ml = new MLContext();
        IDataView data = ml.Data.LoadFromEnumerable([new Other(1, 2), new Other(2, 3)]);
        ml.Model.Save(
            ml.Regression.Trainers.FrechetForest(FrechetColumn.Scalar("Label"), [FrechetColumn.Scalar("Height")])
                .Fit(data),
            data.Schema,
            Path.Combine(server.Folder, "other.zip")
        );

        Assert.Contains("absent.zip cannot be served", Refusal("absent.zip"));
        Assert.Contains("text.zip cannot be served", Refusal("text.zip"));
        Assert.Contains("'Height'", Refusal("other.zip"));
    }

    private static async Task<Forecast> Score(HttpClient client, ScoreRequest request)
    {
        using HttpResponseMessage response = await client.PostAsJsonAsync("/score", request);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Forecast>();
    }

    private sealed record Other(float Height, float Label);
}
