namespace FrechForest.Storage;

/// <summary>Saves and reads arrays of floats whose length the reader knows, in the form of arrays of doubles.</summary>
internal static class FloatArrays
{
    /// <summary>Products of two such numbers are finite as floats.</summary>
    public const float Largest = 1e18f;

    public static void WriteFloats(this ModelWriter writer, float[] values) =>
        writer.WriteDoubles(Array.ConvertAll(values, value => (double)value));

    public static float[] ReadFloats(this ModelReader reader, long length, bool allowMissing = false)
    {
        double[] values = reader.ReadDoubles(allowMissing, Largest);
        ModelReader.Require(values.Length == length, "a table of numbers has the wrong length");
        return Array.ConvertAll(values, value => (float)value);
    }
}
