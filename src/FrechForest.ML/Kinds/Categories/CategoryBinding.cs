using System.Globalization;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Runtime;
using FrechForest.Spaces;
using FrechForest.Spaces.Categories;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Categories;

/// <summary>
/// A category feature. Levels are known by their text and numbered as they first appear; one not seen in training is
/// missing.
/// </summary>
internal sealed class CategoryBinding(string column, CategoryBinding.Source source) : ColumnBinding<Level>
{
    private readonly Dictionary<string, int> _numberOf = [];
    private readonly List<string> _names = [];
    private readonly List<Level> _levels = [];

    public CategoryBinding(InputColumn input)
        : this(input.Name, SourceOf(input)) { }

    /// <summary>The type of the column. The numbers are part of the model format.</summary>
    internal enum Source
    {
        /// <summary>Text, or a key that says what its numbers stand for.</summary>
        Text = 0,
        Key = 1,
        Bool = 2,
        Number = 3,
    }

    public override string KindName => "category";

    public override string Name => column;

    public override string WhyNotALabel =>
        "is a category. Use the trainer of MulticlassClassification or BinaryClassification";

    public override LabelOutput Output => throw new NotSupportedException(WhyNotALabel);

    public static CategoryBinding LoadSettings(ModelReader reader)
    {
        var binding = new CategoryBinding(reader.ReadName(), reader.ReadEnum<Source>());
        foreach (string name in reader.ReadList(reader.ReadText))
        {
            ModelReader.Require(!binding._numberOf.ContainsKey(name), "a level is listed twice");
            binding.AddLevel(name);
        }

        return binding;
    }

    public override FeatureGeometry Geometry => new CategoryGeometry();

    public override void Check(InputSchema schema)
    {
        InputColumn input = schema.Find(column);
        if (source == Source.Text)
            input.Require(
                SourceOf(input) == source,
                "text or a key with KeyValues (as MapValueToKey gives), since the model knows its levels by name"
            );
        else
            input.Require(
                SourceOf(input) == source || (source == Source.Key && input.IsKey),
                $"of the type it had in training ({source})"
            );
    }

    public override Func<Level?> CreateReader(RowReader row, ReadPurpose purpose)
    {
        Func<ReadOnlyMemory<char>> read = LevelReader(row);
        var numberOf = new SpanLookup(_numberOf);
        return () =>
        {
            ReadOnlySpan<char> name = read().Span;
            if (numberOf.TryGetValue(name, out int number))
                return _levels[number];
            return name.IsEmpty || purpose == ReadPurpose.Scoring ? null : AddLevel(name.ToString());
        };
    }

    public override object Present(object item) => _names[((Level)item).Number];

    public override Drawing Describe(object example) => new TextDrawing();

    public override Feature FitFeature(Level?[] items) => new CategoryFeature(items, _levels.Count);

    public override Feature LoadFeature(ModelReader reader, Level[] items) => FitFeature(items);

    public override TrainedLabel FitLabel(Level[] items) => throw new NotSupportedException(WhyNotALabel);

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        writer.WriteInteger((int)source);
        writer.WriteList(_names, writer.WriteText);
    }

    protected override Action<Level> CreateWriter(ModelWriter writer)
    {
        var codec = new LevelCodec(_levels);
        return level => codec.Write(writer, level);
    }

    protected override Func<Level> CreateLoader(ModelReader reader)
    {
        var codec = new LevelCodec(_levels);
        return () => codec.Read(reader);
    }

    private static Source SourceOf(InputColumn input)
    {
        input.Require(
            !input.Layout.IsVector && (input.IsText || input.IsKey || input.IsBool || input.IsNumeric),
            "text, a key, a bool or a number"
        );
        return input.IsText || input.HasKeyValues ? Source.Text
            : input.IsKey ? Source.Key
            : input.IsBool ? Source.Bool
            : Source.Number;
    }

    private Level AddLevel(string name)
    {
        _numberOf.Add(name, _levels.Count);
        _names.Add(name);
        _levels.Add(new Level(_levels.Count));
        return _levels[^1];
    }

    private Func<ReadOnlyMemory<char>> KeyNameReader(RowReader row, ulong keyCount)
    {
        // A mapper accepts any row with the right types, whatever its annotations.
        DataViewSchema.Column keys = row.Row.Schema[column];
        if (!KeyValues.AreKnown(keys))
            Check(new InputSchema(row.Row.Schema));
        Func<int, string> nameOf = KeyValues.NamesOf(keys);
        Func<double[]> slots = row.Slots(column);
        return () => slots()[0] is var key && key >= 1 && key <= keyCount ? nameOf((int)key - 1).AsMemory() : default;
    }

    private Func<ReadOnlyMemory<char>> LevelReader(RowReader row)
    {
        if (source == Source.Text)
            return row.Row.Schema[column].Type is KeyDataViewType key
                ? KeyNameReader(row, key.Count)
                : row.Scalar<ReadOnlyMemory<char>>(column);
        if (source == Source.Bool)
        {
            Func<bool> flag = row.Scalar<bool>(column);
            return () => flag().ToString().AsMemory();
        }

        Func<double[]> slots = row.Slots(column);
        return () =>
        {
            double value = slots()[0];
            if (Math.Abs(value) >= 1L << 53)
                throw new InvalidObjectException(
                    "the number is infinite or too large to be told from its neighbours; "
                        + "convert the column to text or a key"
                );

            // A level is the same whether it comes as a float or a double.
            string text =
                (float)value == value && Math.Abs(value) < 1e7
                    ? ((float)value + 0).ToString(CultureInfo.InvariantCulture)
                    : value.ToString(CultureInfo.InvariantCulture);
            return double.IsNaN(value) || (source == Source.Key && value == 0) ? default : text.AsMemory();
        };
    }
}
