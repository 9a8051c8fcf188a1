using FrechForest.ML.Data;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.ML.Columns;

/// <summary>The objects of one binding, row by row.</summary>
internal abstract class ColumnData
{
    public abstract ColumnBinding Binding { get; }

    public abstract int Count { get; }

    /// <summary>A function that appends the current row's object, and tells whether it is present.</summary>
    public abstract Func<bool> CreateAppender(RowReader row, ReadPurpose purpose);

    public abstract void RemoveLast();

    public abstract object? Item(int row);

    /// <summary>A new list with the objects of some rows.</summary>
    public abstract ColumnData Subset(int[] rows);

    public abstract Feature FitFeature();

    public abstract Feature LoadFeature(ModelReader reader);

    public abstract TrainedLabel FitLabel();

    public abstract void WriteObjects(ModelWriter writer);

    /// <summary>Appends objects that <see cref="ColumnBinding.WriteObjects"/> wrote.</summary>
    public abstract ColumnData ReadObjects(ModelReader reader);
}

/// <inheritdoc/>
internal sealed class ColumnData<T>(ColumnBinding<T> binding, IEnumerable<T?>? items = null) : ColumnData
    where T : notnull
{
    private readonly List<T?> _items = [.. items ?? []];

    public override ColumnBinding Binding => binding;

    public override int Count => _items.Count;

    public override Func<bool> CreateAppender(RowReader row, ReadPurpose purpose)
    {
        Func<T?> read = binding.CreateReader(row, purpose);
        return () =>
        {
            _items.Add(read());
            return !Identities.IsMissing(_items[^1]);
        };
    }

    public override void RemoveLast() => _items.RemoveAt(_items.Count - 1);

    public override object? Item(int row) => _items[row];

    public override ColumnData Subset(int[] rows)
    {
        var subset = new ColumnData<T>(binding);
        subset._items.AddRange(Array.ConvertAll(rows, row => _items[row]));
        return subset;
    }

    public override Feature FitFeature() => binding.FitFeature([.. _items]);

    public override Feature LoadFeature(ModelReader reader) => binding.LoadFeature(reader, AllPresent());

    public override TrainedLabel FitLabel() => binding.FitLabel(AllPresent());

    public override void WriteObjects(ModelWriter writer) => binding.Write(writer, _items);

    public override ColumnData ReadObjects(ModelReader reader)
    {
        _items.AddRange(binding.Read(reader));
        return this;
    }

    private T[] AllPresent()
    {
        ModelReader.Require(!_items.Exists(Identities.IsMissing), "a label or a representative is missing");
        return [.. _items!];
    }
}
