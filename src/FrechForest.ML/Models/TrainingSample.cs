using FrechForest.Explanations;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>
/// The features of some training rows, which the novelty score compares new rows with. A model file holds them only
/// when that score is asked for.
/// </summary>
internal sealed class TrainingSample
{
    private const int MostRows = 1024;

    private readonly ColumnData[] _features;
    private readonly int[] _groups;
    private readonly Lazy<NoveltyScore> _novelty;

    private TrainingSample(ColumnData[] features, int[] groups)
    {
        (_features, _groups) = (features, groups);
        _novelty = new(FitNovelty);
    }

    /// <summary>Throws unless there is a sample, and it can give the novelty score.</summary>
    public static void Require(TrainingSample? sample)
    {
        if (sample is null)
        {
            throw new ArgumentException(
                "Novelty is set, but the model was saved without it, so it lacks the rows to compare with. "
                    + "Call WithNovelty with its training data first."
            );
        }

        if (RowGroups.Count(sample._groups) < 2)
            throw new ArgumentException(
                "Novelty is set, but holding rows out takes at least two rows or sampling keys."
            );
    }

    /// <summary>Draws from all training rows, whose groups may be null.</summary>
    public static TrainingSample Draw(ColumnData[] features, int[]? groups)
    {
        int[] rows = [.. Enumerable.Range(0, features[0].Count)];
        RandomStream.For(0, 0).Shuffle(rows);
        rows = rows[..Math.Min(rows.Length, MostRows)];
        int[] drawnGroups = groups is null ? rows : Array.ConvertAll(rows, row => groups[row]);
        Dictionary<int, int> numberOf = drawnGroups
            .Distinct()
            .Select((group, number) => (group, number))
            .ToDictionary();
        return new TrainingSample(
            Array.ConvertAll(features, column => column.Subset(rows)),
            Array.ConvertAll(drawnGroups, group => numberOf[group])
        );
    }

    public static TrainingSample Load(ModelReader reader, ColumnBinding[] features)
    {
        int[] groups = reader.ReadIntegers(0, MostRows - 1, "a sampled row's group");
        ModelReader.Require(
            groups.Length is > 0 and <= MostRows && !RowGroups.Sizes(groups).Contains(0),
            "the groups of its sampled rows are not valid"
        );
        ColumnData[] columns = Array.ConvertAll(features, binding => binding.CreateData().ReadObjects(reader));
        ModelReader.Require(
            columns.All(column => column.Count == groups.Length),
            "its sampled columns differ in length"
        );
        return new TrainingSample(columns, groups);
    }

    public double NoveltyOf(FeatureValue[] row)
    {
        try
        {
            return _novelty.Value.Of(row);
        }
        catch (InvalidAnswerException invalid)
        {
            throw new InvalidDataException($"Column '{invalid.Column}', in the novelty score: {invalid.Message}.");
        }
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteIntegers(_groups);
        foreach (ColumnData column in _features)
        {
            column.Binding.CheckSavable(Enumerable.Range(0, column.Count).Select(column.Item).OfType<object>());
            column.WriteObjects(writer);
        }
    }

    private NoveltyScore FitNovelty()
    {
        object?[] ObjectsOf(int row) => Array.ConvertAll(_features, column => FeatureValue.Of(column.Item(row)).Boxed);
        return new NoveltyScore(
            Array.ConvertAll(_features, column => column.Binding.Geometry),
            [.. Enumerable.Range(0, _groups.Length).Select(ObjectsOf)],
            _groups,
            Workers.Default
        );
    }
}
