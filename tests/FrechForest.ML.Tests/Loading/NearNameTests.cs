using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class NearNameTests : LoaderTest
{
    private const string Visits = "id,t,BILI,Blood Pressure,y\na,0,1,7,1\na,1,2,8,1\nb,0,3,9,2\nb,1,5,6,2\n";

    [Theory]
    [InlineData("bili", "BILI")]
    [InlineData("blood_pressure", "Blood Pressure")]
    public void AMissingColumnsNearMatchIsNamed(string asked, string header)
    {
        IDataView data = Load(Visits);
        Action[] uses =
        [
            () => Trainer(asked).Fit(data),
            () => Trainer(asked).Append(Context.Transforms.CopyColumns("Copy", "y")).Fit(data),
            () =>
                Trainer(asked)
                    .Fit(Context.Transforms.CopyColumns(asked, header).Fit(data).Transform(data))
                    .Transform(data),
            () => Context.Data.SaveCurvesToTextFile(data, FilePath, "id", asked),
        ];

        Assert.All(uses, use =>
            Assert.Contains($"Did you mean '{header}'?", Assert.ThrowsAny<ArgumentException>(use).Message)
        );
    }

    [Fact]
    public void AnUnrelatedNameGetsNoSuggestion() =>
        Assert.DoesNotContain(
            "Did you mean",
            Assert.ThrowsAny<ArgumentException>(() => Trainer("albumin").Fit(Load(Visits))).Message
        );

    private FrechetForestTrainer Trainer(string curve) =>
        Context.Regression.Trainers.FrechetForest(
            FrechetColumn.Scalar("y"),
            [FrechetColumn.Curve(curve)],
            numberOfTrees: 2
        );
}
