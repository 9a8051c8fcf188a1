namespace FrechForest.Spaces.Points;

/// <summary>Plain vectors, and images compared pixel by pixel.</summary>
internal sealed class EuclideanSpace(int dimension) : PointSpace
{
    public override int Dimension => dimension;

    public override int DecodedLength => dimension;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        SlotCount.Require(slots, dimension);
        return slots.ToArray();
    }

    public override double[] Decode(double[] point) => point;
}
