using System.Diagnostics;
using FrechForest.Learning;
using FrechForest.ML.Data;
using FrechForest.Runtime;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Evaluation;

/// <summary>
/// Cross-validation folds of whole groups. ML.NET's own hash each group to a fold, which with few groups leaves some
/// folds empty and others crowded.
/// </summary>
internal static class GroupedFolds
{
    /// <summary>The folds, which are fewer than asked for if the groups are.</summary>
    public static (IDataView Train, IDataView Test)[] Split(IDataView data, string keyColumn, int folds, int seed)
    {
        OptionChecks.InRange(folds, 2, int.MaxValue, "numberOfFolds");
        var keys = new SamplingKeys(keyColumn);
        keys.Check(new InputSchema(data.Schema));
        int[] sizes = CountRows(data, keys);
        if (sizes.Length < 2)
            throw new InvalidDataException(
                $"Column '{keyColumn}' has {sizes.Length} distinct values, and cross-validation needs at least 2."
            );

        folds = Math.Min(folds, sizes.Length);
        int[] foldOf = RowGroups.DealIntoFolds(sizes, folds, RandomStream.For(seed, 0));
        IDataView RowsOf(Func<int, bool> isWanted) =>
            Filter(data, keys, group => group < foldOf.Length && isWanted(foldOf[group]));
        return
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => (RowsOf(other => other != fold), RowsOf(other => other == fold))),
        ];
    }

    private static int[] CountRows(IDataView data, SamplingKeys keys)
    {
        using DataViewRowCursor cursor = data.GetRowCursor([data.Schema[keys.Column]]);
        Func<int> readGroup = keys.CreateReader(cursor);
        var sizes = new List<int>();
        while (cursor.MoveNext())
        {
            int group = readGroup();
            if (group == sizes.Count)
                sizes.Add(0);
            sizes[group]++;
        }

        return [.. sizes];
    }

    private static MappedDataView Filter(IDataView data, SamplingKeys keys, Func<int, bool> keepsGroup)
    {
        // ML.NET filters rows by a column, so one is added for it and dropped again.
        string flag = $"{keys.Column} {Guid.NewGuid():N}";
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(data.Schema);
        schema.AddColumn(flag, NumberDataViewType.Single);
        var flagged = new AppendingMapper(data.Schema, schema.ToSchema(), [data.Schema[keys.Column].Index], (row, _) =>
        {
            Func<int> readGroup = keys.CreateReader(row);
            return _ => Getters.Scalar(() => keepsGroup(readGroup()) ? 1f : 0f);
        });
        IDataView kept = new MLContext().Data.FilterRowsByColumn(
            new MappedDataView(data, flagged),
            flag,
            lowerBound: 0.5
        );
        int[] original = [.. Enumerable.Range(0, data.Schema.Count)];
        return new MappedDataView(
            kept,
            new AppendingMapper(kept.Schema, data.Schema, [], (_, _) => _ => throw new UnreachableException(), original)
        );
    }
}
