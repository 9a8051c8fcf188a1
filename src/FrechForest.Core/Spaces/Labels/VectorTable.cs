namespace FrechForest.Spaces.Labels;

/// <summary>
/// Vectors laid out for SIMD sums, relative to an origin so that a large offset costs no digits. With gaps, a row holds
/// its values (0 where missing) and then a mask (1 where observed), so one pass sums both.
/// </summary>
internal sealed class VectorTable
{
    public const int Lanes = 4;

    public VectorTable(double[][] vectors, int dimension)
    {
        Dimension = dimension;
        Origin = Frame.Fit(vectors, dimension).Origin;
        HasGaps = vectors.Any(vector => Array.Exists(vector, double.IsNaN));
        MaskOffset = (dimension + Lanes - 1) / Lanes * Lanes;
        Stride = HasGaps ? 2 * MaskOffset : MaskOffset;
        if ((long)Stride * vectors.Length > Array.MaxLength)
            throw new InvalidObjectException(
                $"{vectors.Length} labels of {dimension} values each are more than one table can hold"
            );

        Data = new double[Stride * vectors.Length];
        for (int row = 0; row < vectors.Length; row++)
        {
            for (int i = 0; i < dimension; i++)
            {
                if (double.IsNaN(vectors[row][i]))
                    continue;
                Data[(row * Stride) + i] = vectors[row][i] - Origin[i];
                if (HasGaps)
                    Data[(row * Stride) + MaskOffset + i] = 1;
            }
        }
    }

    public int Dimension { get; }

    public double[] Origin { get; }

    public bool HasGaps { get; }

    public int MaskOffset { get; }

    public int Stride { get; }

    public double[] Data { get; }

    public ReadOnlySpan<double> Row(int row) => Data.AsSpan(row * Stride, Stride);
}
