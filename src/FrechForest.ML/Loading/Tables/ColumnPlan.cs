using FrechForest.ML.Loading.Cells;
using FrechForest.ML.Loading.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Tables;

/// <summary>What the caller has fixed about a column. Whatever is null is decided by the cells.</summary>
internal sealed record ColumnPlan(
    SourceColumn Source,
    string Name,
    LoadedColumnKind? Kind = null,
    DataViewType? ItemType = null
)
{
    public bool? AsDouble => ItemType is NumberDataViewType ? ItemType.RawType == typeof(double) : null;

    public bool? IsVector => Kind is null ? null : Kind is LoadedColumnKind.Curve or LoadedColumnKind.TextSequence;

    public bool? IsNumber => Kind is null ? null : Kind is LoadedColumnKind.Curve or LoadedColumnKind.Scalar;

    public static ColumnPlan[] For(SourceTable table, CurveLoaderOptions options)
    {
        var plans = table.Columns.Select(column => new ColumnPlan(column, column.Name)).ToArray();
        var known = options.Schema?.Where(column => !column.IsHidden).ToList() ?? [];
        var knownNames = new ColumnNames([.. known.Select(column => column.Name)]);
        for (var index = 0; index < plans.Length; index++)
        {
            if (knownNames.Find(plans[index].Name) is { } found && table.Names.Find(known[found].Name) == index)
                plans[index] = Like(plans[index].Source, known[found]);
        }
        // The parts of an id stay text, as an id does.
        foreach (var index in options.IdColumnNames.Select(table.Names.Find).OfType<int>())
        {
            if (plans[index] is { Kind: null, Source: TextColumn })
                plans[index] = plans[index] with { Kind = LoadedColumnKind.Text };
        }
        foreach (var (name, kind) in options.ColumnKinds)
        {
            // One set of options serves a training table and a scoring table that lacks some of its columns.
            if (!table.Names.Resembles(name) && (kind == LoadedColumnKind.Ignore || knownNames.Resembles(name)))
                continue;
            var index = table.IndexOf(name);
            plans[index] = plans[index] with { Name = name, Kind = kind };
        }
        return plans;
    }

    /// <summary>The columns as a view, those that the training schema names first and in its order.</summary>
    public static IDataView Assemble(IEnumerable<MemoryColumn?> columns, int rowCount, CurveLoaderOptions options)
    {
        var ordered = columns
            .OfType<MemoryColumn>()
            .OrderBy(column => options.Schema?.GetColumnOrNull(column.Name)?.Index ?? int.MaxValue)
            .ToList();
        if (ordered.GroupBy(column => column.Name).FirstOrDefault(same => same.Count() > 1)?.Key is { } repeated)
            throw new InvalidDataException(
                $"Two columns of the result would be named {Messages.Quote(repeated)}. Choose another name for one."
            );
        return new MemoryDataView(ordered, rowCount);
    }

    public static bool? IsDoubleIn(DataViewSchema? schema, string name) =>
        schema?.GetColumnOrNull(name) is { } column ? ItemOf(column.Type).RawType == typeof(double) : null;

    public static DataViewType ItemOf(DataViewType type) => (type as VectorDataViewType)?.ItemType ?? type;

    /// <summary>
    /// The booleans of these rows. Null for a scoring file's outcome that is not known yet in any row.
    /// </summary>
    public MemoryColumn? BooleanColumn(SourceTable table, bool?[] flags, int[] rows)
    {
        if (ItemType is not null && rows.Length > 0 && rows.All(row => flags[row] is null))
            return null;
        return MemoryColumn.Scalars(Name, BooleanDataViewType.Instance, Array.ConvertAll(rows, Present));

        bool Present(int row) =>
            flags[row]
            ?? throw table.Fault(
                row,
                Source,
                "the value is missing, which a boolean cannot express. Fill it in, remove the id's rows, "
                    + $"or {Messages.SetKind(LoadedColumnKind.Text)}."
            );
    }

    private static ColumnPlan Like(SourceColumn source, DataViewSchema.Column column)
    {
        // A column that already holds vectors is carried as it is.
        var isVector = column.Type is VectorDataViewType && source is not TypedColumn { Type: VectorDataViewType };
        var kind = (ItemOf(column.Type), isVector) switch
        {
            (TextDataViewType, true) => LoadedColumnKind.TextSequence,
            (TextDataViewType, false) => LoadedColumnKind.Text,
            (BooleanDataViewType, false) when source is not TypedColumn => LoadedColumnKind.Boolean,
            (_, true) => LoadedColumnKind.Curve,
            (_, false) => LoadedColumnKind.Scalar,
        };
        return new ColumnPlan(source, column.Name, kind, ItemOf(column.Type));
    }
}
