using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Interop;
using FrechForest.ML.Models;
using FrechForest.ML.Scoring;
using FrechForest.ML.Transformers;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>
/// A trained Fréchet ensemble, ridge, forest or tree. It is safe to use from many threads, and saves through
/// <c>MLContext.Model.Save</c>. A model contains training rows: every label, and the feature values that its splits
/// compare with.
/// </summary>
public abstract class FrechetTransformer : ITransformer, ISingleVectorPredictor<FrechetModelParameters>
{
    private FrechetModelParameters? _parameters;

    private protected FrechetTransformer(FrechetModel model, Calibration calibration) =>
        (Trained, Calibration) = (model, calibration);

    /// <summary>What scoring gives beyond the plain prediction.</summary>
    public FrechetOutputOptions Outputs => Calibration.Outputs;

    /// <summary>The seed that training used, whether it was set or drawn.</summary>
    public int Seed => Trained.Learner.Seed;

    /// <summary>What was learned, under the name that ML.NET's own predictors give it.</summary>
    public FrechetModelParameters Model => _parameters ??= new(Trained);

    bool ITransformer.IsRowToRowMapper => true;

    string ISingleFeaturePredictionTransformer<FrechetModelParameters>.FeatureColumnName =>
        PermutedVector.Of(Trained, Outputs).Name;

    DataViewType ISingleFeaturePredictionTransformer<FrechetModelParameters>.FeatureColumnType =>
        PermutedVector.Of(Trained, Outputs).Type;

    internal FrechetModel Trained { get; }

    internal Calibration Calibration { get; }

    /// <summary>The input's columns followed by those of the prediction. The label column is not needed.</summary>
    /// <param name="inputSchema">The schema of the data to score.</param>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => Bind(inputSchema).OutputSchema;

    /// <summary>Appends the prediction to the data. Rows are scored only as they are read.</summary>
    /// <param name="input">The data to score.</param>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new MappedDataView(input, Bind(input.Schema), readsAhead: true);
    }

    /// <summary>
    /// A smaller model that gives the same output columns, with the same values. It has no out-of-bag figures or
    /// importance, and cannot be inspected, merged or given other outputs. It still holds training data: the labels,
    /// their weights, and the feature values that it compares new rows with.
    /// </summary>
    public FrechetTransformer ToScoringOnly()
    {
        var (model, calibration) = ScoringOnly.Of(Trained, Calibration);
        return new ScoringOnlyTransformer(model, calibration);
    }

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => Bind(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => TransformerCodec.Write(MLNetInternals.BeginSave(ctx), this);

    /// <summary>The model itself, or the last stage of a chain that is one of ours.</summary>
    internal static FrechetTransformer? LastIn(ITransformer model) =>
        model as FrechetTransformer
        ?? (model as IEnumerable<ITransformer>)?.Select(LastIn).LastOrDefault(stage => stage is not null);

    internal void RequireWhole(string purpose)
    {
        if (Trained.IsForScoringOnly)
            throw new ArgumentException(
                $"{purpose} needs the whole model, and this one came from {nameof(ToScoringOnly)}."
            );
    }

    private AppendingMapper Bind(DataViewSchema inputSchema) => ScoringMapper.Create(Trained, Calibration, inputSchema);
}
