using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.Integration.Tests;

/// <summary>A context and some rows, for one test.</summary>
public abstract class IntegrationTest
{
    protected IntegrationTest()
    {
        Raw = Context.Data.LoadFromEnumerable(Row.Draw(200, seed: 1));
        Data = Featurized(Raw);
    }

    protected MLContext Context { get; } = new(seed: 1);

    protected IDataView Raw { get; }

    /// <summary>The same rows with the column "Features".</summary>
    protected IDataView Data { get; }

    protected IEstimator<ITransformer> Featurizer =>
        Context.Transforms.Concatenate("Features", nameof(Row.Noise), nameof(Row.Signal), nameof(Row.Hum));

    protected static float[] Scores(IDataView scored) => [.. scored.GetColumn<float>("Score")];

    protected IDataView Featurized(IDataView rows) => Featurizer.Fit(rows).Transform(rows);

    protected ITransformer Reloaded(ITransformer model)
    {
        using var file = new MemoryStream();
        Context.Model.Save(model, null, file);
        file.Position = 0;
        return Context.Model.Load(file, out _);
    }
}
