using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>
/// Evaluates a <see cref="RidgeFunction"/> term by term, so that one feature's terms can be exchanged without the
/// others. One thread owns it.
/// </summary>
internal sealed class RidgeEvaluator(RidgeFunction function)
{
    private readonly CoordinateWriter[] _writers = Array.ConvertAll(function.Terms, term => term.Map.CreateWriter());
    private readonly float[] _coordinates = new float[
        function.Terms.Select(term => term.Map.WrittenLength).DefaultIfEmpty().Max()
    ];
    private readonly Scratch<double> _placed = new();
    private readonly double[] _kernels = new double[function.KernelCoefficients.Columns];

    /// <summary>
    /// The length of the sums: the linear part of each component, then the squared distance to each landmark.
    /// </summary>
    public int SumCount => function.Intercepts.Length + _kernels.Length;

    /// <summary>The sums over all terms.</summary>
    public void Sum(ReadOnlySpan<FeatureValue> row, Span<double> sums)
    {
        sums.Clear();
        for (int term = 0; term < _writers.Length; term++)
            Add(term, row, sums);
    }

    /// <summary>Adds one term to some sums.</summary>
    public void Add(int index, ReadOnlySpan<FeatureValue> row, Span<double> sums)
    {
        RidgeTerm term = function.Terms[index];
        if (term.Map is SparseCoordinateMap sparse)
        {
            foreach (var (place, value) in sparse.NonZeros(row[sparse.Features[0]]))
            {
                for (int component = 0; component < function.Intercepts.Length; component++)
                    sums[component] += (double)value * term.Coefficients[component, place];
            }

            return;
        }

        Span<float> coordinates = _coordinates.AsSpan(0, term.Map.WrittenLength);
        int first = _writers[index](row, coordinates);
        term.Scaling.Apply(coordinates);
        int components = function.Intercepts.Length;
        if (coordinates is not [0])
            MatrixVector.AddProducts(term.Coefficients, first, coordinates, sums[..components]);

        foreach (var (firstCenter, factors, centers) in term.Distances)
        {
            Span<double> placed = _placed.Take(factors.Length);
            for (int i = 0; i < factors.Length; i++)
                placed[i] = coordinates[i] * factors[i];
            MatrixVector.AddSquaredDistances(centers, placed, sums.Slice(components + firstCenter, centers.Columns));
        }
    }

    /// <summary>The predicted components, given the sums.</summary>
    public double[] Finish(ReadOnlySpan<double> sums)
    {
        double[] components = [.. function.Intercepts];
        sums[components.Length..].CopyTo(_kernels);
        Matern.Apply(_kernels);
        for (int component = 0; component < components.Length; component++)
            components[component] += sums[component] + Spans.Dot(_kernels, function.KernelCoefficients[component]);
        return components;
    }
}
