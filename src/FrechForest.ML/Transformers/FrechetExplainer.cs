using FrechForest.Explanations;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Inspection;
using FrechForest.ML.Models;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>
/// Tells why a row got its prediction, what a feature does, and how much groups of features matter. It works for every
/// Fréchet model, trained or loaded, and is safe to use from many threads.
/// </summary>
public sealed class FrechetExplainer
{
    private readonly ITransformer[] _earlierStages;
    private readonly IDataView _data;
    private readonly string? _weightColumn;

    /// <summary>
    /// Reads the data, and keeps some of its rows as the background that predictions are compared with.
    /// </summary>
    /// <param name="model">A Fréchet model, or a chain of which the last such stage is explained.</param>
    /// <param name="data">
    /// Typical rows, such as the training or the test data. Only group importance needs labels.
    /// </param>
    /// <param name="exampleWeightColumnName">A column with the weight of each row, if they differ.</param>
    /// <param name="backgroundSize">
    /// The most rows to keep, from 1 to 2,000. More are slower and more exact. The default is 100, and fewer beyond 50
    /// features.
    /// </param>
    /// <exception cref="ArgumentException">The model has no Fréchet stage.</exception>
    public FrechetExplainer(
        ITransformer model,
        IDataView data,
        string? exampleWeightColumnName = null,
        int? backgroundSize = null
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        OptionChecks.InRange(backgroundSize, 1, ExplainedModel.MostSampledRows, nameof(backgroundSize));
        ITransformer[] stages = [.. StagesOf(model)];
        int last = Array.FindLastIndex(stages, stage => stage is FrechetTransformer);
        if (last < 0)
            throw new ArgumentException(
                $"The model, a {model.GetType().Name}, has no Fréchet stage to explain.",
                nameof(model)
            );
        (Transformer, _earlierStages) = ((FrechetTransformer)stages[last], stages[..last]);
        Transformer.RequireWhole("An explanation");
        (_data, _weightColumn) = (Prepare(data), exampleWeightColumnName);
        if (_weightColumn is not null)
        {
            InputColumn weights = new InputSchema(_data.Schema).Find(_weightColumn);
            weights.Require(weights.IsNumeric && !weights.Layout.IsVector, "a number");
        }

        Explained = new ExplainedModel(Model, Transformer.Calibration, _data, _weightColumn, backgroundSize);
    }

    internal FrechetTransformer Transformer { get; }

    internal ExplainedModel Explained { get; }

    private FrechetModel Model => Transformer.Trained;

    /// <summary>Explains the prediction of each row, as the result is enumerated.</summary>
    /// <param name="rows">Rows that the model can score.</param>
    public IEnumerable<FrechetExplanation> Explain(IDataView rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        IDataView prepared = Prepare(rows);
        Transformer.GetOutputSchema(prepared.Schema);
        return ExplainEach(prepared);
    }

    /// <summary>
    /// The average prediction as one feature changes and the others stay as they are. A number takes up to 20 of its
    /// quantiles, and a category its levels, the commonest first. A curve moves along one of its modes of variation,
    /// which are its principal components.
    /// </summary>
    /// <param name="featureName">
    /// A number, a category, a curve or a trajectory; the first, if several have the name.
    /// </param>
    /// <param name="mode">For a curve, which mode: 0 is the one along which the curves differ most.</param>
    /// <exception cref="ArgumentException">The model has no such feature, or the feature no such mode.</exception>
    public IReadOnlyList<FrechetEffect> GetPartialDependence(string featureName, int mode = 0)
    {
        int feature = FeatureNames.Find(Model, featureName);
        ColumnBinding binding = Model.Features[feature];
        OptionChecks.InRange(mode, 0, binding.Geometry.HasModes ? int.MaxValue : 0, nameof(mode));
        object[] items = Explained.ObjectsOf(feature);
        if (items.Length == 0)
            throw new ArgumentException($"The explainer's rows have no value of '{featureName}'.", nameof(featureName));
        FeatureSetting[] settings = binding.Geometry.Vary(items, mode)
            ?? throw new ArgumentException(
                "Partial dependence needs a number, a category or a curve, "
                    + $"and the kind of '{featureName}' is {binding.KindName}.",
                nameof(featureName)
            );
        return settings.Length > 0
            ? FrechetEffect.Of(Explained, feature, settings)
            : throw OptionChecks.OutOfRange(
                nameof(mode),
                mode,
                $"is beyond the modes in which the curves of '{featureName}' vary"
            );
    }

    /// <summary>
    /// The rise in the model's error on the explainer's data when the features of a group are permuted together, for
    /// each group in turn. The data needs labels, and should be rows that the model has not seen. A forest may be given
    /// its training data unchanged, and then predicts each row out of bag.
    /// </summary>
    /// <param name="groups">
    /// The name of each group, with its features. A column's name stands for all its features.
    /// </param>
    /// <exception cref="ArgumentException">A group is empty, or names no feature of the model.</exception>
    /// <exception cref="InvalidOperationException">
    /// The data is the training data, and the model cannot hold it out.
    /// </exception>
    public IReadOnlyList<FrechetFeatureImportance> GetGroupImportance(IReadOnlyDictionary<string, string[]> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        int[] FeaturesOf(string group, string[]? names) =>
            names is { Length: > 0 }
                ? [.. names.SelectMany(name => FeatureNames.FindAll(Model, name))]
                : throw new ArgumentException($"The group '{group}' has no features.", nameof(groups));
        (string Name, int[] Features)[] named =
        [
            .. groups.Select(group => (group.Key, FeaturesOf(group.Key, group.Value))),
        ];
        GroupImportance importance = LabelledRows.Read(Explained, _data, _weightColumn);
        return Array.ConvertAll(named, group =>
        {
            var (rise, standardError) = Explained.Run(() => importance.Of(group.Features));
            return new FrechetFeatureImportance(group.Name, rise, standardError);
        });
    }

    private static IEnumerable<ITransformer> StagesOf(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(StagesOf) : [model];

    private IDataView Prepare(IDataView data) => _earlierStages.Aggregate(data, (rows, stage) => stage.Transform(rows));

    private IEnumerable<FrechetExplanation> ExplainEach(IDataView rows)
    {
        ColumnBinding label = Model.Label.Binding;
        string? timeColumn = Explained.HasTimes ? Transformer.Outputs.TimeColumnName : null;
        IEnumerable<string> timeInputs = timeColumn is null
            ? []
            : label.InputsForTimes(new InputSchema(rows.Schema), timeColumn);
        using var stream = new RowStream(Model, rows, timeInputs);
        Func<double[]>? readTimes = timeColumn is null
            ? null
            : label.CreateTimesReader(stream.Reader, timeColumn, Model.Log);
        double[] CheckedTimes()
        {
            double[] times = readTimes!();
            Numbers.Check(times, "time");
            return times;
        }

        while (stream.MoveNext())
        {
            FeatureValue[] row = stream.ReadFeatures();
            double[]? times = timeColumn is null ? null : stream.Read(timeColumn, CheckedTimes);
            yield return stream.Read(label.Name, () => new FrechetExplanation(Explained, stream.Position, row, times));
        }
    }
}
