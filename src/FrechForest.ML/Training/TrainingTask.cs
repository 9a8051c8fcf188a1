using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds;
using FrechForest.ML.Models;
using FrechForest.ML.Scoring;
using FrechForest.Runtime;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Training;

/// <summary>
/// What the forest and the tree trainer share: the columns, the seed, the log and the progress of a fit.
/// </summary>
internal sealed class TrainingTask(IHostEnvironment environment, TaskKind kind, FrechetTrainerOptions options)
{
    private readonly IHost _host = environment.Register("FrechForest");

    public TaskKind Kind => kind;

    public FrechetOutputOptions Outputs => options.Outputs ?? new FrechetOutputOptions();

    public Workers Workers => new(options.NumberOfThreads ?? Environment.ProcessorCount, options.CancellationToken);

    private FrechetColumn Label => options.Label ?? FrechetColumn.Inferred("Label", isLabel: true);

    public int DrawSeed()
    {
        // Cross-validation and tuning libraries may fit one estimator on several threads.
        lock (_host)
            return options.Seed ?? _host.Rand.Next();
    }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        var schema = new InputSchema(inputSchema);
        BindFeatures(schema);
        BindWeight(schema);
        SchemaShape.Column[] added =
        [
            .. LabelBinder.ScoreShapes(
                kind,
                Label,
                inputSchema,
                Outputs.TimeColumnName,
                Outputs.RegionLevel is not null
            ),
            .. ScoringMapper.CommonShapes(Outputs),
        ];
        return new SchemaShape([
            .. inputSchema.Where(column => added.All(output => output.Name != column.Name)),
            .. added,
        ]);
    }

    public TrainingTable Read(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        options.CancellationToken.ThrowIfCancellationRequested();
        var schema = new InputSchema(input.Schema);
        ColumnBinding label = LabelBinder.Bind(kind, Label, input.Schema);
        if (Outputs.TimeColumnName is not null)
            label.Output.RequireCurve();
        ColumnBinding[] features = BindFeatures(schema);
        CheckFeatures(label, features);

        var table = TrainingTable.Read(input, label, features, BindWeight(schema), options.CancellationToken);
        ScorePrecision.Check(table.Label);
        int used = table.Rows.Weights.Length,
            skipped = table.Rows.InputCount - used;
        Log($"Training on {used} rows and {features.Length} features.");
        if (skipped > 0)
            Log(
                $"Skipped {skipped} rows with no label{(options.ExampleWeightColumnName is null ? "" : " or a weight of 0")}.",
                isWarning: true
            );
        return table;
    }

    public void Log(FormattableString message, bool isWarning = false)
    {
        using IChannel channel = _host.Start("Training");
        if (isWarning)
            channel.Warning(MessageSensitivity.None, FormattableString.Invariant(message));
        else
            channel.Info(MessageSensitivity.None, FormattableString.Invariant(message));
    }

    /// <summary>
    /// Runs the work that follows reading, with the token in reach of every distance and with errors explained.
    /// </summary>
    public T Run<T>(TrainingTable table, Func<T> work)
    {
        using var scope = new FitCancellation(options.CancellationToken);
        T result = table.Explaining(work);
        options.CancellationToken.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>An action to call after each tree, from any thread.</summary>
    public Action CountTrees(int total)
    {
        var gate = new Lock();
        int completed = 0;
        return () =>
        {
            lock (gate)
                options.Progress?.Report(new FrechetProgress(++completed, total));
        };
    }

    private void CheckFeatures(ColumnBinding label, ColumnBinding[] features)
    {
        if (features.Length > Limits.Columns)
            throw InputSchema.Mismatch($"There are {features.Length} features, and the limit is {Limits.Columns}.");
        if (options.FeaturesPerSplit > features.Length)
            throw OptionChecks.OutOfRange(
                nameof(options.FeaturesPerSplit),
                options.FeaturesPerSplit,
                $"must not exceed the number of features, {features.Length}"
            );
        if (features.Any(feature => feature.Inputs.Intersect(label.Inputs).Any(name => name != label.TimeColumn)))
            Log(
                $"The label '{label.Name}' is also a feature, so every error estimate will be too low.",
                isWarning: true
            );
    }

    private ColumnBinding[] BindFeatures(InputSchema schema) =>
        [
            .. (options.Features ?? [FrechetColumn.Inferred("Features", isLabel: false)]).SelectMany(feature =>
                feature.Bind(schema)
            ),
        ];

    private ColumnBinding<double>? BindWeight(InputSchema schema) =>
        options.ExampleWeightColumnName is { } name
            ? (ColumnBinding<double>)FrechetColumn.Scalar(name).Bind(schema)[0]
            : null;
}
