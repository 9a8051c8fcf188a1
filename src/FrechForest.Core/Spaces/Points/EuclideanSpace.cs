namespace FrechForest.Spaces;

/// <summary>Plain vectors, and images compared pixel by pixel.</summary>
internal sealed class EuclideanSpace(int dimension) : PointSpace
{
    public override int Dimension => dimension;

    public override int DecodedLength => dimension;

    public override double[] Encode(ReadOnlySpan<double> slots) =>
        slots.Length == dimension
            ? slots.ToArray()
            : throw new InvalidObjectException($"it has {slots.Length} slots where {dimension} are expected");

    public override double[] Decode(double[] point) => point;
}
