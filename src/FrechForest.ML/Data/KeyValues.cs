using System.Globalization;
using FrechForest.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Data;

/// <summary>
/// The values behind a key, of any type that MapValueToKey takes, kept as text that parses back exactly.
/// </summary>
internal sealed class KeyValues
{
    public const string Annotation = "KeyValues";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // The order is part of the model format.
    private static readonly ItemType[] Types =
    [
        new ItemType<ReadOnlyMemory<char>>(TextDataViewType.Instance, text => text.ToString(), text => text.AsMemory()),
        new ItemType<bool>(BooleanDataViewType.Instance, flag => flag.ToString(), bool.Parse),
        Number<float>(NumberDataViewType.Single),
        Number<double>(NumberDataViewType.Double),
        Number<sbyte>(NumberDataViewType.SByte),
        Number<byte>(NumberDataViewType.Byte),
        Number<short>(NumberDataViewType.Int16),
        Number<ushort>(NumberDataViewType.UInt16),
        Number<int>(NumberDataViewType.Int32),
        Number<uint>(NumberDataViewType.UInt32),
        Number<long>(NumberDataViewType.Int64),
        Number<ulong>(NumberDataViewType.UInt64),
        Number<TimeSpan>(TimeSpanDataViewType.Instance),
        new ItemType<DateTime>(
            DateTimeDataViewType.Instance,
            date => date.ToString("O", Invariant),
            text => DateTime.Parse(text, Invariant, DateTimeStyles.RoundtripKind)
        ),
        new ItemType<DateTimeOffset>(
            DateTimeOffsetDataViewType.Instance,
            date => date.ToString("O", Invariant),
            text => DateTimeOffset.Parse(text, Invariant)
        ),
    ];

    private readonly int _type;
    private readonly Action<DataViewSchema.Annotations.Builder, string> _annotate;

    private KeyValues(int type, string[] names) => (_type, Names, _annotate) = (type, names, Types[type].Parse(names));

    public string[] Names { get; }

    /// <summary>Whether a column is a key with a value, of a known type, for each of its numbers.</summary>
    public static bool AreKnown(DataViewSchema.Column column) => TypeOf(column) >= 0;

    /// <summary>
    /// The text of a key's value, by its index from 0. It stays sparse, as the values of a hashed key are.
    /// </summary>
    public static Func<int, string> NamesOf(DataViewSchema.Column key) => Types[TypeOf(key)].Format(key);

    public static KeyValues? Of(DataViewSchema.Column key)
    {
        if (key.Annotations.Schema.GetColumnOrNull(Annotation)?.Type is not VectorDataViewType vector)
            return null;
        return AreKnown(key)
            ? new KeyValues(TypeOf(key), [.. Enumerable.Range(0, vector.Size).Select(NamesOf(key))])
            : throw InputSchema.Mismatch(
                $"The key values of the label '{key.Name}' are {vector}, which a model cannot store. "
                    + "Convert the label to text first."
            );
    }

    public static KeyValues Load(ModelReader reader, int count)
    {
        int type = reader.ReadInteger(0, Types.Length - 1, "the type of the class names");
        string[] names = reader.ReadList(reader.ReadText);
        ModelReader.Require(count > 0 && names.Length == count, "the class names do not match the classes");
        try
        {
            return new KeyValues(type, names);
        }
        catch (Exception cause) when (cause is FormatException or OverflowException or ArgumentException)
        {
            throw ModelReader.Damaged("a class name does not fit its type");
        }
    }

    public void AddTo(DataViewSchema.Annotations.Builder annotations, string name = Annotation) =>
        _annotate(annotations, name);

    public void Save(ModelWriter writer)
    {
        writer.WriteInteger(_type);
        writer.WriteList(Names, writer.WriteText);
    }

    private static int TypeOf(DataViewSchema.Column column) =>
        column.Type is KeyDataViewType key
        && column.Annotations.Schema.GetColumnOrNull(Annotation)?.Type is VectorDataViewType vector
        && (ulong)vector.Size == key.Count
            ? Array.FindIndex(Types, known => known.Type.Equals(vector.ItemType))
            : -1;

    private static ItemType<T> Number<T>(PrimitiveDataViewType type)
        where T : IFormattable, IParsable<T> =>
        new(type, value => value.ToString(null, Invariant), text => T.Parse(text, Invariant));

    private abstract class ItemType(PrimitiveDataViewType type)
    {
        public PrimitiveDataViewType Type => type;

        public abstract Func<int, string> Format(DataViewSchema.Column key);

        public abstract Action<DataViewSchema.Annotations.Builder, string> Parse(string[] names);
    }

    private sealed class ItemType<T>(PrimitiveDataViewType type, Func<T, string> format, Converter<string, T> parse)
        : ItemType(type)
    {
        public override Func<int, string> Format(DataViewSchema.Column key)
        {
            VBuffer<T> values = default;
            key.GetKeyValues(ref values);
            return index => format(values.GetItemOrDefault(index));
        }

        public override Action<DataViewSchema.Annotations.Builder, string> Parse(string[] names)
        {
            var values = new VBuffer<T>(names.Length, Array.ConvertAll(names, parse));
            return (annotations, name) =>
                annotations.Add(name, new VectorDataViewType(Type, names.Length), (ref VBuffer<T> target) =>
                    values.CopyTo(ref target)
                );
        }
    }
}
