using System.Runtime.InteropServices;
using FrechForest.Storage;

namespace FrechForest.Spaces.Features;

/// <summary>The values of a vector that are not zero. NaN is one of them, and marks a missing value.</summary>
/// <param name="Indices">Where they stand, in increasing order.</param>
/// <param name="Values">The values.</param>
internal sealed record SparseVector(int[] Indices, double[] Values)
{
    public static SparseVector Empty { get; } = new([], []);

    public int Count => Indices.Length;

    public double this[int index] => Indices.AsSpan().BinarySearch(index) is >= 0 and int entry ? Values[entry] : 0;

    public static SparseVector Load(ModelReader reader, int length)
    {
        int[] indices = reader.ReadIntegers(0, length - 1, "a value's slot");
        double[] values = reader.ReadDoubles(allowMissing: true);
        ModelReader.Require(
            values.Length == indices.Length && indices.Zip(indices.Skip(1)).All(pair => pair.First < pair.Second),
            "a sparse vector's values do not match its slots"
        );
        return new SparseVector(indices, values);
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteIntegers(Indices);
        writer.WriteDoubles(Values);
    }

    public bool Equals(SparseVector? other) =>
        other is not null
        && Indices.AsSpan().SequenceEqual(other.Indices)
        && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Indices.AsSpan()));
        foreach (double value in Values)
            hash.Add(value);
        return hash.ToHashCode();
    }

    /// <summary>A copy with another value in one place.</summary>
    public SparseVector With(int index, double value)
    {
        int found = Array.BinarySearch(Indices, index);
        var (before, after) = found >= 0 ? (found, found + 1) : (~found, ~found);
        return value == 0
            ? new([.. Indices[..before], .. Indices[after..]], [.. Values[..before], .. Values[after..]])
            : new([.. Indices[..before], index, .. Indices[after..]], [.. Values[..before], value, .. Values[after..]]);
    }

    /// <summary>Writes the values into an array of zeros.</summary>
    public void WriteTo(double[] dense)
    {
        for (int entry = 0; entry < Indices.Length; entry++)
            dense[Indices[entry]] = Values[entry];
    }

    /// <summary>Undoes <see cref="WriteTo"/>.</summary>
    public void EraseFrom(double[] dense)
    {
        foreach (int index in Indices)
            dense[index] = 0;
    }
}
