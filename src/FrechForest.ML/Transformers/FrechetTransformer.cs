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
/// A trained Fréchet forest or tree. It is safe to use from many threads, and saves through
/// <c>MLContext.Model.Save</c>. A model contains training rows: every label, and the feature values that its splits
/// compare with.
/// </summary>
public abstract class FrechetTransformer : ITransformer
{
    private protected FrechetTransformer(FrechetModel model, FrechetOutputOptions outputs, PredictionRegion? region) =>
        (Model, Outputs, Region) = (model, outputs, region);

    /// <summary>What scoring gives beyond the plain prediction.</summary>
    public FrechetOutputOptions Outputs { get; }

    /// <summary>The seed that training used, whether it was set or drawn.</summary>
    public int Seed => Model.Learner.Seed;

    bool ITransformer.IsRowToRowMapper => true;

    internal FrechetModel Model { get; }

    internal PredictionRegion? Region { get; }

    /// <summary>The input's columns followed by those of the prediction. The label column is not needed.</summary>
    /// <param name="inputSchema">The schema of the data to score.</param>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => Bind(inputSchema).OutputSchema;

    /// <summary>Appends the prediction to the data. Rows are scored only as they are read.</summary>
    /// <param name="input">The data to score.</param>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new MappedDataView(input, Bind(input.Schema));
    }

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => Bind(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => TransformerCodec.Write(MLNetInternals.BeginSave(ctx), this);

    private protected FrechetOutputOptions Checked(FrechetOutputOptions outputs)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        outputs.Check(Model.Learner.HasHeldOutPredictions);
        if (outputs.TimeColumnName is not null)
            Model.Label.Binding.Output.RequireCurve();
        return outputs;
    }

    private AppendingMapper Bind(DataViewSchema inputSchema) =>
        ScoringMapper.Create(Model, Outputs, Region, inputSchema);
}
