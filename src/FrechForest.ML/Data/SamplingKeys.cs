using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// Numbers the values of a column that tells which rows belong together, from 0, as they first appear.
/// </summary>
internal sealed class SamplingKeys(string column)
{
    private readonly Dictionary<object, int> _numberOf = [];

    public string Column => column;

    /// <summary>Whether a row had no value. Such rows form one group, which cannot leak into another.</summary>
    public bool HasMissing { get; private set; }

    public void Check(InputSchema schema)
    {
        InputColumn input = schema.Find(column);
        input.Require(
            !input.Layout.IsVector && input.ItemType is PrimitiveDataViewType,
            "text, a key, a number or a date, to serve as a sampling key"
        );
    }

    /// <summary>A reader of the current row's number. Readers on several threads may share these numbers.</summary>
    public Func<int> CreateReader(DataViewRow row)
    {
        Func<object> read = ValueReader(new RowReader(row), row.Schema[column].Type);
        bool isKey = row.Schema[column].Type is KeyDataViewType;
        return () =>
        {
            object value = read();
            lock (_numberOf)
            {
                HasMissing |=
                    value is "" or double.NaN or float.NaN || (isKey && value is (byte)0 or (ushort)0 or 0u or 0ul);
                _numberOf.TryAdd(value, _numberOf.Count);
                return _numberOf[value];
            }
        };
    }

    /// <summary>Values keep their own type, since a double cannot tell large whole numbers apart.</summary>
    private Func<object> ValueReader(RowReader row, DataViewType type)
    {
        Func<object> Boxed<T>()
            where T : struct
        {
            Func<T> read = row.Scalar<T>(column);
            return () => read();
        }

        if (type is TextDataViewType)
        {
            Func<ReadOnlyMemory<char>> text = row.Scalar<ReadOnlyMemory<char>>(column);
            return () => text().ToString();
        }

        return Type.GetTypeCode(type.RawType) switch
        {
            TypeCode.Boolean => Boxed<bool>(),
            TypeCode.Single => Boxed<float>(),
            TypeCode.Double => Boxed<double>(),
            TypeCode.Byte => Boxed<byte>(),
            TypeCode.SByte => Boxed<sbyte>(),
            TypeCode.Int16 => Boxed<short>(),
            TypeCode.UInt16 => Boxed<ushort>(),
            TypeCode.Int32 => Boxed<int>(),
            TypeCode.UInt32 => Boxed<uint>(),
            TypeCode.Int64 => Boxed<long>(),
            TypeCode.UInt64 => Boxed<ulong>(),
            TypeCode.DateTime => Boxed<DateTime>(),
            _ when type is TimeSpanDataViewType => Boxed<TimeSpan>(),
            _ when type is DateTimeOffsetDataViewType => Boxed<DateTimeOffset>(),
            _ => Boxed<DataViewRowId>(),
        };
    }
}
