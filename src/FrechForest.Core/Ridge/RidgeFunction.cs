using FrechForest.Numerics;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>What one map adds to a prediction.</summary>
/// <param name="Map">The map.</param>
/// <param name="Scaling">How its coordinates are standardised.</param>
/// <param name="Coefficients">A row for each component of the labels, and a column for each coordinate.</param>
/// <param name="DistanceFactors">What each coordinate is multiplied by in the kernel; none if it is not in it.</param>
/// <param name="Landmarks">A row for each of those factors, and a column for each landmark.</param>
internal sealed record RidgeTerm(
    CoordinateMap Map,
    CoordinateScaling Scaling,
    Matrix<float> Coefficients,
    float[] DistanceFactors,
    Matrix<float> Landmarks
);

/// <summary>
/// The blended parts of a ridge as one function: an intercept, a linear term for each map, and a sum of kernels at
/// distances to which each map adds its square.
/// </summary>
/// <param name="Intercepts">A number for each component of the labels.</param>
/// <param name="Terms">The maps that some part uses.</param>
/// <param name="KernelCoefficients">A row for each component, and a column for each landmark.</param>
internal sealed record RidgeFunction(double[] Intercepts, RidgeTerm[] Terms, Matrix<double> KernelCoefficients)
{
    /// <summary>The sum of some parts, each times its share. At most one has a kernel.</summary>
    public static RidgeFunction Of((PartFunction Part, double Share)[] parts, int components)
    {
        var intercepts = new double[components];
        var kernelCoefficients = new Matrix<double>(components, 0);
        var terms = new OrderedDictionary<CoordinateMap, RidgeTerm>();
        foreach (var (part, share) in parts)
        {
            Spans.AddScaled(intercepts, part.Solution.Intercepts, share);
            int first = 0;
            foreach (var (map, scaling, dense, _) in part.Blocks)
            {
                RidgeTerm term = terms.GetValueOrDefault(map)
                    ?? new RidgeTerm(map, scaling, new(components, map.Width), [], new(0, 0));
                for (int i = 0; i < map.Width; i++)
                {
                    for (int component = 0; component < components; component++)
                        term.Coefficients[component, i] += (float)(
                            share * part.Factors[first + i] * part.Solution.Coefficients[first + i, component]
                        );
                }

                if (part.Kernel is { } kernel && dense is not null)
                {
                    term = term with
                    {
                        DistanceFactors = kernel.Factors[first..(first + map.Width)],
                        Landmarks = kernel.Landmarks.PickColumns([.. Enumerable.Range(first, map.Width)]).Transpose(),
                    };
                }

                terms[map] = term;
                first += map.Width;
            }

            if (part.Kernel is null)
                continue;
            kernelCoefficients = part.Kernel.Coefficients.Transpose();
            Spans.Scale(kernelCoefficients.Data.AsSpan(), share);
        }

        return new RidgeFunction(intercepts, [.. terms.Values], kernelCoefficients);
    }
}
