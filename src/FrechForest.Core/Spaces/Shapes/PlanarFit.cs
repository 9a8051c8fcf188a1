namespace FrechForest.Spaces.Shapes;

/// <summary>
/// The rotation and scaling that bring one planar shape closest to another: multiplication by a complex number.
/// </summary>
internal readonly struct PlanarFit(double real, double imaginary)
{
    /// <summary>Both shapes are centred and of unit size.</summary>
    public static PlanarFit Between(double[] shape, double[] target)
    {
        double real = 0,
            imaginary = 0;
        for (int i = 0; i < shape.Length; i += 2)
        {
            real += shape[i] * target[i] + shape[i + 1] * target[i + 1];
            imaginary += shape[i] * target[i + 1] - shape[i + 1] * target[i];
        }

        return new PlanarFit(real, imaginary);
    }

    /// <summary>
    /// Equal to one minus the squared scale, but that difference loses half the digits for similar shapes.
    /// </summary>
    public double SquaredResidual(double[] shape, double[] target)
    {
        double sum = 0;
        for (int i = 0; i < shape.Length; i += 2)
        {
            double x = real * shape[i] - imaginary * shape[i + 1] - target[i];
            double y = imaginary * shape[i] + real * shape[i + 1] - target[i + 1];
            sum += x * x + y * y;
        }

        return sum;
    }

    public void AddTo(double[] sum, double[] shape, double weight)
    {
        for (int i = 0; i < shape.Length; i += 2)
        {
            sum[i] += weight * (real * shape[i] - imaginary * shape[i + 1]);
            sum[i + 1] += weight * (imaginary * shape[i] + real * shape[i + 1]);
        }
    }
}
