using FrechForest.Storage;

namespace FrechForest.ML.Columns;

/// <summary>The part of a row's time that a column reads: the times t with After &lt; t ≤ Until.</summary>
/// <param name="FromStart">Whether time counts from the row's first time.</param>
/// <param name="After">Minus infinity if the stretch has no beginning.</param>
/// <param name="Until">Infinity if it has no end.</param>
internal sealed record Stretch(bool FromStart, double After, double Until)
{
    public static Stretch Whole { get; } = new(false, double.NegativeInfinity, double.PositiveInfinity);

    public bool IsCut => double.IsFinite(After) || double.IsFinite(Until);

    public static Stretch Load(ModelReader reader)
    {
        var stretch = new Stretch(
            reader.ReadBool(),
            reader.ReadDouble(double.NegativeInfinity, double.MaxValue, "the beginning of a stretch"),
            reader.ReadDouble(double.MinValue, double.PositiveInfinity, "the end of a stretch")
        );
        ModelReader.Require(stretch.After < stretch.Until, "a stretch ends before it begins");
        return stretch;
    }

    public bool Holds(double time) => time > After && time <= Until;

    /// <summary>Whether two stretches of the same times surely share none.</summary>
    public bool IsApartFrom(Stretch other) =>
        FromStart == other.FromStart && Math.Max(After, other.After) >= Math.Min(Until, other.Until);

    public void Save(ModelWriter writer)
    {
        writer.WriteBool(FromStart);
        writer.WriteDouble(After);
        writer.WriteDouble(Until);
    }

    /// <summary>As in "from start, after 7, until 42"; empty for the whole.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            FromStart ? "from start" : null,
            double.IsFinite(After) ? FormattableString.Invariant($"after {After}") : null,
            double.IsFinite(Until) ? FormattableString.Invariant($"until {Until}") : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
