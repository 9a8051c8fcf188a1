using System.Text;
using Microsoft.ML;

namespace FrechForest.Integration.Tests;

/// <summary>An export either holds the trees or is refused.</summary>
public sealed class OnnxTests : IntegrationTest
{
    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void ALoneModel(string name)
    {
        Learner learner = Learner.Named(name);
        foreach (var trainer in new[] { learner.Regression, learner.Binary, learner.Multiclass })
            AssertWholeOrRefused(name, trainer(Context).Fit(Data), Data);
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void ALoadedModelInTheMiddleOfAChain(string name)
    {
        var pipeline = Featurizer
            .Append(Learner.Named(name).Regression(Context))
            .Append(Context.Transforms.CopyColumns("Copy", "Score"));
        AssertWholeOrRefused(name, Reloaded(pipeline.Fit(Raw)), Raw);
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void AnInputThatHasAScoreOfItsOwn(string name)
    {
        IDataView input = Context.Data.Cache(
            Context.Transforms.CopyColumns("Score", nameof(Row.Hum)).Fit(Data).Transform(Data)
        );
        AssertWholeOrRefused(name, Learner.Named(name).Regression(Context).Fit(input), input);
    }

    [Theory]
    [MemberData(nameof(Learner.Ours), MemberType = typeof(Learner))]
    public void LaterStagesExportFromCachedScores(string name)
    {
        IDataView scored = Context.Data.Cache(Learner.Named(name).Regression(Context).Fit(Data).Transform(Data));
        AssertWholeOrRefused(
            Learner.FastForest,
            Learner.Named(Learner.FastForest).Regression(Context).Fit(scored),
            scored
        );
    }

    private void AssertWholeOrRefused(string name, ITransformer model, IDataView input)
    {
        using var file = new MemoryStream();
        void Export() => Context.Model.ConvertToOnnx(model, input, file);
        if (name == Learner.FastForest)
        {
            Export();
            Assert.Contains("TreeEnsembleRegressor", Encoding.Latin1.GetString(file.ToArray()));
            return;
        }

        Assert.Contains("cannot be converted to ONNX", Assert.Throws<InvalidOperationException>(Export).Message);
        Assert.Equal(0, file.Length);
    }
}
