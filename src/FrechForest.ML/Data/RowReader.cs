using System.Numerics;
using FrechForest.Spaces;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// Reads the columns of a row as doubles or text, each at most once a row however many bindings share it.
/// </summary>
internal sealed class RowReader(DataViewRow row)
{
    private readonly Dictionary<string, Func<double[]>> _slots = [];
    private long _generation;

    public DataViewRow Row => row;

    /// <summary>Tells the reader that the row has moved.</summary>
    public void Advance() => _generation++;

    /// <summary>
    /// A reader of a column of numbers, or of dates or durations in days, dense. It hands out copies that nobody
    /// changes, so they may be kept, and the same array again while the values repeat, so that curves share their
    /// times.
    /// </summary>
    public Func<double[]> Slots(string name)
    {
        if (_slots.TryGetValue(name, out var known))
            return known;
        DataViewSchema.Column column = row.Schema[name];
        Type item = ((column.Type as VectorDataViewType)?.ItemType ?? column.Type).RawType;
        Func<double[]> read = Type.GetTypeCode(item) switch
        {
            TypeCode.DateTime => InDays<DateTime>(column, Days.Of),
            _ when item == typeof(DateTimeOffset) => InDays<DateTimeOffset>(column, Days.Of),
            _ when item == typeof(TimeSpan) => InDays<TimeSpan>(column, Days.Of),
            TypeCode.Single => Numbers<float>(column),
            TypeCode.Double => Numbers<double>(column),
            TypeCode.Byte => Numbers<byte>(column),
            TypeCode.SByte => Numbers<sbyte>(column),
            TypeCode.Int16 => Numbers<short>(column),
            TypeCode.UInt16 => Numbers<ushort>(column),
            TypeCode.Int32 => Numbers<int>(column),
            TypeCode.UInt32 => Numbers<uint>(column),
            TypeCode.Int64 => Numbers<long>(column),
            _ => Numbers<ulong>(column),
        };
        double[] current = [];
        long readAt = -1;
        return _slots[name] = () =>
        {
            if (readAt != _generation)
                (current, readAt) = (read(), _generation);
            return current;
        };
    }

    public Func<T> Scalar<T>(string name)
    {
        ValueGetter<T> get = row.GetGetter<T>(row.Schema[name]);
        T value = default!;
        return () =>
        {
            get(ref value);
            return value;
        };
    }

    private static int Checked(int length) =>
        length <= Limits.Slots
            ? length
            : throw new InvalidObjectException($"it has {length} slots, and the limit is {Limits.Slots}");

    private Func<double[]> InDays<T>(DataViewSchema.Column column, Func<T, double> days)
    {
        if (column.Type is not VectorDataViewType)
        {
            Func<T> scalar = Scalar<T>(column.Name);
            return () => [days(scalar())];
        }

        Func<VBuffer<T>> vector = Scalar<VBuffer<T>>(column.Name);
        return () =>
        {
            VBuffer<T> buffer = vector();
            return [.. buffer.DenseValues().Take(Checked(buffer.Length)).Select(days)];
        };
    }

    private Func<double[]> Numbers<T>(DataViewSchema.Column column)
        where T : struct, INumberBase<T>
    {
        if (column.Type is not VectorDataViewType)
        {
            Func<T> scalar = Scalar<T>(column.Name);
            return () => [double.CreateTruncating(scalar())];
        }

        Func<VBuffer<T>> vector = Scalar<VBuffer<T>>(column.Name);
        double[] previous = [];
        return () =>
        {
            VBuffer<T> buffer = vector();
            var slots = new double[Checked(buffer.Length)];
            ReadOnlySpan<T> values = buffer.GetValues();
            ReadOnlySpan<int> indices = buffer.GetIndices();
            for (int i = 0; i < values.Length; i++)
                slots[indices.IsEmpty ? i : indices[i]] = double.CreateTruncating(values[i]);
            return previous = slots.AsSpan().SequenceEqual(previous) ? previous : slots;
        };
    }
}
