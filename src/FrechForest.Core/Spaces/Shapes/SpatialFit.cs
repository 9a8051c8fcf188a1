using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Shapes;

/// <summary>The rotation and scaling that bring one shape in three dimensions closest to another.</summary>
internal readonly struct SpatialFit(SpatialFit.Triple rowX, SpatialFit.Triple rowY, SpatialFit.Triple rowZ)
{
    /// <summary>
    /// Both shapes are centred and of unit size. The rotation is the leading eigenvector of a 4×4 matrix, read as a
    /// quaternion, which cannot reflect; the eigenvalue is the scale (Horn's method).
    /// </summary>
    public static SpatialFit Between(double[] shape, double[] target)
    {
        (Triple a, Triple b, Triple c) = (
            Moments(shape, 0, target),
            Moments(shape, 1, target),
            Moments(shape, 2, target)
        );
        (double[] values, double[] vectors) = Decompositions.SymmetricEigen(
            [
                a.X + b.Y + c.Z,
                b.Z - c.Y,
                c.X - a.Z,
                a.Y - b.X,
                b.Z - c.Y,
                a.X - b.Y - c.Z,
                a.Y + b.X,
                c.X + a.Z,
                c.X - a.Z,
                a.Y + b.X,
                b.Y - a.X - c.Z,
                b.Z + c.Y,
                a.Y - b.X,
                c.X + a.Z,
                b.Z + c.Y,
                c.Z - a.X - b.Y,
            ],
            4
        );

        (double w, double x, double y, double z, double s) = (
            vectors[12],
            vectors[13],
            vectors[14],
            vectors[15],
            values[3]
        );
        return new SpatialFit(
            new Triple(s * (w * w + x * x - y * y - z * z), 2 * s * (x * y - w * z), 2 * s * (x * z + w * y)),
            new Triple(2 * s * (x * y + w * z), s * (w * w - x * x + y * y - z * z), 2 * s * (y * z - w * x)),
            new Triple(2 * s * (x * z - w * y), 2 * s * (y * z + w * x), s * (w * w - x * x - y * y + z * z))
        );
    }

    /// <summary>The root of the sum of the landmarks' squared distances from the shape's longest axis.</summary>
    public static double Thickness(double[] shape)
    {
        (Triple a, Triple b, Triple c) = (Moments(shape, 0, shape), Moments(shape, 1, shape), Moments(shape, 2, shape));
        double[] spreads = Decompositions.SymmetricEigen([a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z], 3).Values;
        return Math.Sqrt(Math.Max(0, spreads[0] + spreads[1]));
    }

    public double SquaredResidual(double[] shape, double[] target)
    {
        double sum = 0;
        for (int i = 0; i < shape.Length; i += 3)
        {
            double x = rowX.Dot(shape, i) - target[i],
                y = rowY.Dot(shape, i) - target[i + 1],
                z = rowZ.Dot(shape, i) - target[i + 2];
            sum += x * x + y * y + z * z;
        }

        return sum;
    }

    public void AddTo(double[] sum, double[] shape, double weight)
    {
        for (int i = 0; i < shape.Length; i += 3)
        {
            sum[i] += weight * rowX.Dot(shape, i);
            sum[i + 1] += weight * rowY.Dot(shape, i);
            sum[i + 2] += weight * rowZ.Dot(shape, i);
        }
    }

    /// <summary>
    /// The products of one coordinate of the shape with each coordinate of the target, summed over the landmarks.
    /// </summary>
    private static Triple Moments(double[] shape, int axis, double[] target)
    {
        double x = 0,
            y = 0,
            z = 0;
        for (int i = 0; i < shape.Length; i += 3)
        {
            x += shape[i + axis] * target[i];
            y += shape[i + axis] * target[i + 1];
            z += shape[i + axis] * target[i + 2];
        }

        return new Triple(x, y, z);
    }

    internal readonly record struct Triple(double X, double Y, double Z)
    {
        public double Dot(double[] shape, int start) => X * shape[start] + Y * shape[start + 1] + Z * shape[start + 2];
    }
}
