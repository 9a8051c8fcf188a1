using FrechForest.ML.Tests.Compatibility;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Saving;

/// <summary>Saving writes the current format, which must keep every bit of an old model's arithmetic.</summary>
public sealed class ResavingTests : ModelTest
{
    public static TheoryData<string> Names => CompatibilityTests.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOldModelThatIsSavedAgainIsTheSameWholeAndForScoringOnly(string name)
    {
        var saved = new SavedModel(name);
        ITransformer old = saved.Load();
        IDataView input = saved.Input();
        Dictionary<string, string[]> figures = ModelFigures.Of(old, input);

        Assert.Equal(figures, ModelFigures.Of(Load(Save(old)), input));
        if (old is FrechetTransformer alone)
            Assert.Equal(Scores(alone, input), Scores(Payload.Load(Payload.Of(alone.ToScoringOnly())), input));
    }
}
