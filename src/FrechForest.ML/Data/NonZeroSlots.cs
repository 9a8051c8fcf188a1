using System.Numerics;
using FrechForest.Spaces.Features;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>Reads a vector of numbers without its zeros, in time that follows the values that it stores.</summary>
internal static class NonZeroSlots
{
    /// <summary>A reader of the current row's vector: its length, and copies of its values.</summary>
    public static Func<(int Length, SparseVector Values)> CreateReader(RowReader row, string column) =>
        Type.GetTypeCode(((VectorDataViewType)row.Row.Schema[column].Type).ItemType.RawType) switch
        {
            TypeCode.Single => CreateReader<float>(row, column),
            TypeCode.Double => CreateReader<double>(row, column),
            TypeCode.Byte => CreateReader<byte>(row, column),
            TypeCode.SByte => CreateReader<sbyte>(row, column),
            TypeCode.Int16 => CreateReader<short>(row, column),
            TypeCode.UInt16 => CreateReader<ushort>(row, column),
            TypeCode.Int32 => CreateReader<int>(row, column),
            TypeCode.UInt32 => CreateReader<uint>(row, column),
            TypeCode.Int64 => CreateReader<long>(row, column),
            _ => CreateReader<ulong>(row, column),
        };

    private static Func<(int, SparseVector)> CreateReader<T>(RowReader row, string column)
        where T : struct, INumberBase<T>
    {
        Func<VBuffer<T>> read = row.Scalar<VBuffer<T>>(column);
        var (slots, numbers) = (new List<int>(), new List<double>());
        return () =>
        {
            VBuffer<T> buffer = read();
            ReadOnlySpan<T> values = buffer.GetValues();
            ReadOnlySpan<int> indices = buffer.GetIndices();
            slots.Clear();
            numbers.Clear();
            for (int i = 0; i < values.Length; i++)
            {
                if (T.IsZero(values[i]))
                    continue;
                slots.Add(indices.IsEmpty ? i : indices[i]);
                numbers.Add(double.CreateTruncating(values[i]));
            }

            return (buffer.Length, new SparseVector([.. slots], [.. numbers]));
        };
    }
}
