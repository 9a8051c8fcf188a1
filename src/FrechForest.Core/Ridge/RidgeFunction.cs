using FrechForest.Numerics;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>What one map adds to the squared distances from a row to the centres of one sum of kernels.</summary>
/// <param name="FirstCenter">The place of the first of those among all centres.</param>
/// <param name="Factors">What each coordinate is multiplied by.</param>
/// <param name="Centers">A row for each coordinate, multiplied likewise, and a column for each centre.</param>
internal sealed record DistanceTerm(int FirstCenter, float[] Factors, Matrix<float> Centers);

/// <summary>What one map adds to a prediction.</summary>
/// <param name="Map">The map.</param>
/// <param name="Scaling">How its coordinates are standardised.</param>
/// <param name="Coefficients">A row for each component of the labels, and a column for each coordinate.</param>
/// <param name="Distances">Its part in each sum of kernels that reads it.</param>
internal sealed record RidgeTerm(
    CoordinateMap Map,
    CoordinateScaling Scaling,
    Matrix<float> Coefficients,
    DistanceTerm[] Distances
);

/// <summary>
/// The blended parts of a ridge as one function: an intercept, a linear term for each map, and a sum of kernels at
/// distances to which each map adds its square.
/// </summary>
/// <param name="Intercepts">A number for each component of the labels.</param>
/// <param name="Terms">The maps that some part uses.</param>
/// <param name="KernelCoefficients">A row for each component, and a column for each centre.</param>
internal sealed record RidgeFunction(double[] Intercepts, RidgeTerm[] Terms, Matrix<double> KernelCoefficients)
{
    /// <summary>The sum of some parts, each times its share.</summary>
    public static RidgeFunction Of((PartFunction Part, double Share)[] parts, int components)
    {
        var intercepts = new double[components];
        var byCenter = new List<double>();
        var terms = new OrderedDictionary<CoordinateMap, RidgeTerm>();
        foreach (var (part, share) in parts)
        {
            Spans.AddScaled(intercepts, part.Solution.Intercepts, share);
            int first = 0;
            foreach (var (map, scaling, dense, _) in part.Blocks)
            {
                RidgeTerm term = terms.GetValueOrDefault(map)
                    ?? new RidgeTerm(map, scaling, new(components, map.Width), []);
                for (int i = 0; i < map.Width; i++)
                {
                    for (int component = 0; component < components; component++)
                        term.Coefficients[component, i] += (float)(
                            share * part.Factors[first + i] * part.Solution.Coefficients[first + i, component]
                        );
                }

                if (part.Kernel is { } kernel && dense is not null)
                {
                    Matrix<float> centers = kernel
                        .Landmarks.PickColumns([.. Enumerable.Range(first, map.Width)])
                        .Transpose();
                    var distances = new DistanceTerm(
                        byCenter.Count / components,
                        kernel.Factors[first..(first + map.Width)],
                        centers
                    );
                    term = term with { Distances = [.. term.Distances, distances] };
                }

                terms[map] = term;
                first += map.Width;
            }

            byCenter.AddRange(part.Kernel?.Coefficients.Data.Select(coefficient => share * coefficient) ?? []);
        }

        Matrix<double> kernelCoefficients = new Matrix<double>(
            byCenter.Count / components,
            components,
            [.. byCenter]
        ).Transpose();
        return new RidgeFunction(intercepts, [.. terms.Values], kernelCoefficients);
    }
}
