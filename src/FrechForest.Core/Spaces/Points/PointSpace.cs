namespace FrechForest.Spaces.Points;

/// <summary>
/// A space whose objects arrive as the slots of a vector and are held as points of one fixed length. The distance and
/// the mean default to the Euclidean ones, which is all that a flat space needs. Instances are immutable and shared by
/// threads.
/// </summary>
internal abstract class PointSpace : IMeanSpace<double[]>
{
    /// <summary>The length of a point.</summary>
    public abstract int Dimension { get; }

    /// <summary>The number of slots that <see cref="Decode"/> gives.</summary>
    public abstract int DecodedLength { get; }

    /// <summary>
    /// True when the distance and the mean are the Euclidean ones on points, which allows the fast paths.
    /// </summary>
    public virtual bool IsFlat => true;

    /// <summary>Turns a user's slots, all finite, into a point.</summary>
    /// <exception cref="InvalidObjectException">The slots are not an object of this space.</exception>
    public abstract double[] Encode(ReadOnlySpan<double> slots);

    /// <summary>Lays a point out as the user's slots were.</summary>
    public abstract double[] Decode(double[] point);

    /// <summary>In a flat space, the valid point that is nearest to any coordinates.</summary>
    public virtual double[] Nearest(double[] coordinates) => coordinates;

    public virtual double Distance(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return Math.Sqrt(sum);
    }

    public virtual double[] Mean(IReadOnlyList<double[]> items, IReadOnlyList<double>? weights = null)
    {
        double[] shares = Weights.Normalize(items, weights);
        var mean = new double[Dimension];
        for (int item = 0; item < shares.Length; item++)
        {
            double[] point = items[item];
            for (int i = 0; i < mean.Length; i++)
                mean[i] += shares[item] * point[i];
        }

        return mean;
    }
}
