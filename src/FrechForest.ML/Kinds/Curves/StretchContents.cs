namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// Notes, while rows are read, whether any has a value in the stretch, and until then when they do have one.
/// </summary>
internal sealed class StretchContents(CurveSource source)
{
    private bool _hasValue;
    private double _first = double.PositiveInfinity;
    private double _last = double.NegativeInfinity;

    /// <summary>Throws if the rows have values, and all of them lie outside the stretch.</summary>
    public void RefuseIfEmpty()
    {
        if (_hasValue || _first > _last || !source.Stretch.IsCut)
            return;
        string times = source.TimeColumn is null ? "slots" : "times";
        string range = FormattableString.Invariant($"from {_first:G9} to {_last:G9}");
        string hint = source is { Stretch.FromStart: false, TimeColumn: not null }
            ? " If the cut counts from each row's first time, add FromStart()."
            : "";
        throw new InvalidDataException(
            $"Column '{source.Name}': no row has a value in its stretch ({source.Stretch}). "
                + $"The {times} with values run {range}.{hint}"
        );
    }

    public void Note(CurveReader reader, bool hasValue)
    {
        _hasValue |= hasValue;
        for (int slot = 0; !_hasValue && slot < reader.AllValues.Length; slot++)
        {
            double time = reader.AllTimes[slot / source.Dimensions];
            if (!double.IsNaN(time) && !double.IsNaN(reader.AllValues[slot]))
                (_first, _last) = (Math.Min(_first, time), Math.Max(_last, time));
        }
    }
}
