using FrechForest.ML.Data;
using FrechForest.ML.ImageAnalytics.Interop;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.ImageAnalytics;

/// <summary>A stage that computes one column from another. It learns nothing, so it is its own estimator.</summary>
internal abstract class ColumnStage(string outputName, string inputName) : IEstimator<ITransformer>, ITransformer
{
    public string OutputName => outputName;

    public string InputName => inputName;

    public bool IsRowToRowMapper => true;

    /// <summary>What the input must be, for error messages.</summary>
    protected abstract string Expected { get; }

    /// <summary>Whether data without the input passes through a fitted stage unchanged.</summary>
    protected virtual bool InputIsOptional => false;

    public ITransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        Bind(input.Schema, isOptional: false);
        return this;
    }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        SchemaShape.Column input = inputSchema.LastOrDefault(column => column.Name == inputName);
        if (input.Name is null)
            throw Absent(inputSchema.Select(column => column.Name));
        return new SchemaShape(
            inputSchema
                .Where(column => column.Name != outputName)
                .Append(OutputShape(input) ?? throw Mismatch($"{input.Kind} of {input.ItemType}"))
        );
    }

    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => GetRowToRowMapper(inputSchema).OutputSchema;

    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return Bind(inputSchema, InputIsOptional);
    }

    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return Bind(input.Schema, InputIsOptional) is AppendingMapper mapper
            ? new MappedDataView(input, mapper)
            : input;
    }

    public void Save(ModelSaveContext ctx) => StageCodec.Save(ctx, this);

    /// <summary>The <see cref="ValueGetter{TValue}"/> of the output, for one cursor.</summary>
    public abstract Delegate CreateGetter(DataViewRow row, DataViewSchema.Column input, RowNumbering numbering);

    /// <summary>Null if the input does not suit.</summary>
    protected abstract DataViewType? OutputType(DataViewType input);

    /// <summary>Null if the input does not suit.</summary>
    protected abstract SchemaShape.Column? OutputShape(SchemaShape.Column input);

    private IRowToRowMapper Bind(DataViewSchema schema, bool isOptional) =>
        schema.GetColumnOrNull(inputName) is { } input ? Map(schema, input)
        : isOptional ? ((ITransformer)new TransformerChain<ITransformer>()).GetRowToRowMapper(schema)
        : throw Absent(schema.Select(column => column.Name));

    private AppendingMapper Map(DataViewSchema schema, DataViewSchema.Column input)
    {
        var output = new DataViewSchema.Builder();
        output.AddColumns(schema);
        output.AddColumn(outputName, OutputType(input.Type) ?? throw Mismatch(input.Type.ToString()));
        return new AppendingMapper(schema, output.ToSchema(), [input.Index], (row, numbering) =>
            _ => CreateGetter(row, row.Schema[input.Index], numbering)
        );
    }

    private ArgumentOutOfRangeException Absent(IEnumerable<string> names) =>
        InputSchema.Mismatch(
            $"The data has no column '{inputName}', which must be {Expected}.{NearNames.Hint(inputName, names)}"
        );

    private ArgumentOutOfRangeException Mismatch(string? actual) =>
        InputSchema.Mismatch($"Column '{inputName}' must be {Expected}, but it is {actual}.");
}
