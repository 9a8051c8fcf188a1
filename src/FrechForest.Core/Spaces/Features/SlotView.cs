namespace FrechForest.Spaces.Features;

/// <summary>The view of a split on one slot of a <see cref="SparseTable"/>.</summary>
/// <param name="Slot">The slot.</param>
/// <param name="ZeroGoesRight">What the representatives say of zero, so that most rows need not look at them.</param>
/// <param name="NaNGoesRight">The side of a row that misses this slot alone.</param>
internal readonly record struct SlotView(int Slot, bool ZeroGoesRight, bool NaNGoesRight)
{
    public static SlotView Unpack(long view) => new((int)(view >> 2), (view & 2) != 0, (view & 1) != 0);

    public long Pack() => ((long)Slot << 2) | (ZeroGoesRight ? 2L : 0) | (NaNGoesRight ? 1L : 0);

    public bool GoesRight(double value, Threshold threshold) =>
        value == 0 ? ZeroGoesRight
        : double.IsNaN(value) ? NaNGoesRight
        : threshold.IsPassedBy(value);
}
