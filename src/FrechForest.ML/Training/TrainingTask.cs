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
/// What all trainers share: the columns, the seed, the log and the progress of a fit.
/// </summary>
internal sealed class TrainingTask(IHostEnvironment environment, TaskKind kind, FrechetTrainerOptions options)
{
    private readonly IHost _host = environment.Register("FrechForest");
    private TrainerCancellation? _cancellation;

    public TaskKind Kind => kind;

    public FrechetOutputOptions Outputs => options.Outputs ?? new FrechetOutputOptions();

    public Workers Workers => new(options.NumberOfThreads ?? Environment.ProcessorCount, Cancellation.Token);

    private TrainerCancellation Cancellation =>
        LazyInitializer.EnsureInitialized(ref _cancellation, () => new(_host, options.CancellationToken));

    private FrechetColumn Label => options.Label ?? FrechetColumn.Inferred(options.LabelColumnName, isLabel: true);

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
        BindSamplingKeys(schema);
        return ScoringMapper.OutputShape(
            inputSchema,
            LabelBinder.ScoreShapes(kind, Label, inputSchema, Outputs),
            Outputs
        );
    }

    public TrainingTable Read(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return Cancellation.Watch(() => ReadTable(input));
    }

    private TrainingTable ReadTable(IDataView input)
    {
        var schema = new InputSchema(input.Schema);
        ColumnBinding label = LabelBinder.Bind(kind, Label, input.Schema);
        label.Output.Check(Outputs);
        if (options.BalanceClasses && kind == TaskKind.Regression)
            throw new ArgumentException($"{nameof(options.BalanceClasses)} is set, but the label is not a class.");
        ColumnBinding[] features = BindFeatures(schema);
        CheckFeatures(label, features);

        SamplingKeys? keys = BindSamplingKeys(schema);
        var table = TrainingTable.Read(input, label, features, BindWeight(schema), keys, Cancellation.Token);
        table = table with { Log = new ModelLog(_host) };
        table = table.Settle(allowsSparse: options.Splitter != FrechetSplitter.PurelyRandom);
        ScorePrecision.Check(table.Label);
        foreach (string doubt in label.ReviewAsLabel(table.Label, features))
            Log($"{doubt}", isWarning: true);
        int used = table.Rows.Weights.Length,
            skipped = table.Rows.InputCount - used;
        Log($"Training on {used} rows and {table.FeatureCount} features.");
        string inStretch = label.Stretch is { IsCut: true } stretch ? $" in its stretch ({stretch})" : "";
        string orWeightless = options.ExampleWeightColumnName is null ? "" : " or a weight of 0";
        if (skipped > 0)
            Log($"Skipped {skipped} rows with no label{inStretch}{orWeightless}.", isWarning: true);
        if (keys is { HasMissing: true })
            Log(
                $"Some rows have no value in the sampling key '{keys.Column}'. They count as one group.",
                isWarning: true
            );
        return options.BalanceClasses ? WithBalancedClasses(table) : table;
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
        using var scope = new FitCancellation(Cancellation.Token);
        return Cancellation.Watch(() => table.Explaining(work));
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
        TrainingTable.CheckCount(features.Length);
        long count = features.Sum(feature => (long)feature.FeatureCount);
        if (options.FeaturesPerSplit > count)
            throw OptionChecks.OutOfRange(
                nameof(options.FeaturesPerSplit),
                options.FeaturesPerSplit,
                $"must not exceed the number of features, {count}"
            );
        if (features.Any(feature => feature.Reveals(label)))
            Log(
                $"The label '{label.Name}' is also a feature, so every error estimate will be too low.",
                isWarning: true
            );
    }

    private ColumnBinding[] BindFeatures(InputSchema schema) =>
        [
            .. (options.Features ?? [FrechetColumn.Inferred(options.FeatureColumnName, isLabel: false)]).SelectMany(
                feature => feature.Bind(schema)
            ),
        ];

    private ColumnBinding<double>? BindWeight(InputSchema schema) =>
        options.ExampleWeightColumnName is { } name
            ? (ColumnBinding<double>)FrechetColumn.Scalar(name).Bind(schema)[0]
            : null;

    private SamplingKeys? BindSamplingKeys(InputSchema schema)
    {
        SamplingKeys? keys = options.SamplingKeyColumnName is { } name ? new SamplingKeys(name) : null;
        keys?.Check(schema);
        return keys;
    }

    /// <summary>Keeps the total weight, and the proportions within each class.</summary>
    private static TrainingTable WithBalancedClasses(TrainingTable table)
    {
        double[] weights = table.Rows.Weights;
        Dictionary<object, double> totals = Enumerable
            .Range(0, weights.Length)
            .GroupBy(row => table.Label.Item(row)!)
            .ToDictionary(rows => rows.Key, rows => rows.Sum(row => weights[row]));
        double each = Math.Min(weights.Sum() / totals.Count, Limits.Magnitude);
        double Balanced(double weight, int row) =>
            Math.Max(each * (weight / totals[table.Label.Item(row)!]), TrainingRows.LeastWeight);
        return table with { Rows = table.Rows with { Weights = [.. weights.Select(Balanced)] } };
    }
}
