using System.Numerics;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Spaces;
using FrechForest.Spaces.Custom;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Custom;

/// <summary>A type that the objects of a custom space may have.</summary>
internal abstract class CustomCell
{
    // The order is part of the model format.
    private static readonly CustomCell[] Known = [new TextCell(), new ArrayCell<float>(), new ArrayCell<double>()];

    public int Number => Array.IndexOf(Known, this);

    public abstract LabelOutput Output { get; }

    public static CustomCell<T>? For<T>()
        where T : class => Known.OfType<CustomCell<T>>().SingleOrDefault();

    public static ColumnBinding LoadBinding(ModelReader reader) =>
        Known[reader.ReadInteger(0, Known.Length - 1, "the type of a custom object")].LoadSettings(reader);

    public abstract void Check(InputColumn input);

    protected abstract ColumnBinding LoadSettings(ModelReader reader);

    private sealed class TextCell : CustomCell<string>
    {
        public override LabelOutput Output => new(SlotLayout.Scalar, TextDataViewType.Instance);

        public override IEqualityComparer<string> Equality => StringComparer.Ordinal;

        public override void Check(InputColumn input) => input.Require(input.IsText && !input.Layout.IsVector, "text");

        public override Func<string?> CreateReader(RowReader row, string column)
        {
            Func<ReadOnlyMemory<char>> read = row.Scalar<ReadOnlyMemory<char>>(column);

            // A copy for each row, because an error finds its rows by reference.
            return () => read() is { IsEmpty: false } text ? new string(text.Span) : null;
        }

        public override Delegate Getter(Func<string?> item) => Getters.Scalar(() => item().AsMemory());

        public override void Write(ModelWriter writer, string item) => writer.WriteText(item);

        public override string Read(ModelReader reader) => reader.ReadText();
    }

    private sealed class ArrayCell<TNumber> : CustomCell<TNumber[]>
        where TNumber : struct, INumberBase<TNumber>
    {
        public override LabelOutput Output => new(SlotLayout.Variable, NumberDataViewType.Single);

        public override IEqualityComparer<TNumber[]> Equality { get; } =
            EqualityComparer<TNumber[]>.Create(
                (a, b) => a.AsSpan().SequenceEqual(b),
                item => Identities.Points.GetHashCode(Widen(item))
            );

        public override void Check(InputColumn input) =>
            input.Require(input.IsNumeric, "a number or a vector of numbers");

        public override Func<TNumber[]?> CreateReader(RowReader row, string column)
        {
            Func<double[]> read = row.Slots(column);
            return () =>
            {
                double[] slots = read();
                Numbers.Check(slots, "value");
                return slots.AsSpan().ContainsAnyExcept(double.NaN)
                    ? Array.ConvertAll(slots, TNumber.CreateTruncating)
                    : null;
            };
        }

        public override Delegate Getter(Func<TNumber[]?> item) =>
            Getters.Floats(SlotLayout.Variable, () => item() is { } numbers ? Widen(numbers) : null);

        public override void Write(ModelWriter writer, TNumber[] item) => writer.WriteDoubles(Widen(item));

        public override TNumber[] Read(ModelReader reader) =>
            Array.ConvertAll(reader.ReadDoubles(allowMissing: true), TNumber.CreateTruncating);

        private static double[] Widen(TNumber[] item) => Array.ConvertAll(item, double.CreateTruncating);
    }
}

/// <inheritdoc/>
internal abstract class CustomCell<T> : CustomCell
    where T : class
{
    public abstract IEqualityComparer<T> Equality { get; }

    public abstract Func<T?> CreateReader(RowReader row, string column);

    public abstract Delegate Getter(Func<T?> item);

    public abstract void Write(ModelWriter writer, T item);

    public abstract T Read(ModelReader reader);

    protected override ColumnBinding LoadSettings(ModelReader reader) =>
        new CustomBinding<T>(reader.ReadName(), CustomSpaceCodec.Read<T>(reader), this);
}
