using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// Solves for one number a row, from the rows' inner products K. Let G be the inverse of K + λ, with the rows scaled by
/// the roots of their weights and the intercept projected out. The solution is α = G·y, and the residuals of a group g
/// under a fit without it are exactly G[g, g]⁻¹·α[g].
/// </summary>
internal sealed class DualPath : RidgePath
{
    private readonly Design _design;
    private readonly TargetBlock _targets;
    private readonly bool _hasKernel;
    private readonly Workers _workers;
    private readonly double[] _roots;
    private readonly double[] _meanProducts;
    private readonly ShiftedFactors[] _factors;

    // G is basisᵀ · (T + λ)⁻¹ · basis. The targets are held in that basis, with a row for each component.
    private readonly Matrix<double> _basis;
    private readonly Matrix<double> _turnedTargets;

    /// <param name="design">The coordinates.</param>
    /// <param name="kernel">More inner products, to add to those of the coordinates.</param>
    /// <param name="targets">The labels.</param>
    /// <param name="groups">The rows of each group.</param>
    /// <param name="workers">The threads.</param>
    public DualPath(Design design, Matrix<double>? kernel, TargetBlock targets, int[][] groups, Workers workers)
    {
        (_design, _targets, _hasKernel, _workers) = (design, targets, kernel is not null, workers);
        _roots = Array.ConvertAll(targets.Weights, Math.Sqrt);
        Matrix<double> gram = design.RowProducts(workers);
        if (kernel is not null)
            Spans.AddScaled(gram.Data, kernel.Data, 1);
        _meanProducts = MeanOf(gram, targets.Weights);
        CenterAndWeigh(gram);

        var tridiagonal = new Tridiagonal(gram, workers.Cancellation);
        _factors = Array.ConvertAll(PenaltiesFor(targets.Weights), tridiagonal.Shifted);
        _basis = tridiagonal.TransposedBasis(workers);
        double totalWeight = targets.Weights.Sum();
        for (int k = 0; k < _basis.Rows; k++)
            Spans.AddScaled(_basis[k], _roots, -Spans.Dot(_basis[k], _roots) / totalWeight);

        Matrix<double> scaled = targets.Values.Copy();
        ScaleRows(scaled);
        _turnedTargets = Products.Multiply(scaled.Transposed, _basis.Transposed, workers);
        var alone = new Workers(1, workers.Cancellation);
        HeldOut = workers.Map(_factors.Length, penalty => HoldOut(_factors[penalty], groups, alone));
    }

    public override IReadOnlyList<Matrix<float>> HeldOut { get; }

    public override RidgeSolution Solve(double[][] shares)
    {
        var mixed = new Matrix<double>(_turnedTargets.Rows, _basis.Rows);
        for (int component = 0; component < mixed.Rows; component++)
            MixedSolution(_factors, shares[component], _turnedTargets[component]).CopyTo(mixed[component]);
        Matrix<double> alphas = Products.Multiply(_basis.Transposed, mixed.Transposed, _workers);
        ScaleRows(alphas);

        double[] intercepts = MeanOf(_targets.Values, _targets.Weights);
        for (int row = 0; row < alphas.Rows; row++)
            Spans.AddScaled(intercepts, alphas[row], -_meanProducts[row]);
        Matrix<double> coefficients = _design.TransposeTimes(alphas, _workers);
        if (_hasKernel)
            coefficients = new Matrix<double>(
                coefficients.Rows + alphas.Rows,
                alphas.Columns,
                [.. coefficients.Data, .. alphas.Data]
            );
        return new RidgeSolution(coefficients, intercepts);
    }

    private void CenterAndWeigh(Matrix<double> gram)
    {
        double grandMean = Spans.Dot(_meanProducts, _targets.Weights) / _targets.Weights.Sum();
        for (int row = 0; row < gram.Rows; row++)
        {
            Span<double> line = gram[row];
            for (int column = 0; column <= row; column++)
            {
                double centred = line[column] - _meanProducts[row] - _meanProducts[column] + grandMean;
                line[column] = centred * _roots[row] * _roots[column];
            }
        }
    }

    private void ScaleRows(Matrix<double> rows)
    {
        for (int row = 0; row < rows.Rows; row++)
            Spans.Scale(rows[row], _roots[row]);
    }

    private Matrix<float> HoldOut(ShiftedFactors factors, int[][] groups, Workers workers)
    {
        Matrix<double> solved = _turnedTargets.Copy();
        for (int component = 0; component < solved.Rows; component++)
            factors.Solve(solved[component]);
        Matrix<double> alphas = Products.Multiply(solved.AsIs, _basis.AsIs, workers);
        double[] diagonal = DiagonalOfInverse(factors);

        var predictions = new Matrix<float>(_basis.Rows, solved.Rows);
        foreach (int[] group in groups)
        {
            var residuals = new Matrix<double>(group.Length, solved.Rows);
            for (int i = 0; i < group.Length; i++)
            {
                for (int component = 0; component < solved.Rows; component++)
                    residuals[i, component] = alphas[component, group[i]];
            }

            if (group is [int row])
                Spans.Scale(residuals[0], diagonal[row] > 0 ? 1 / diagonal[row] : 0);
            else
                new Cholesky(BlockOfInverse(factors, group, workers)).Solve(residuals);
            for (int i = 0; i < group.Length; i++)
            {
                for (int component = 0; component < solved.Rows; component++)
                    predictions[group[i], component] = (float)(
                        _targets.Values[group[i], component] - (residuals[i, component] / _roots[group[i]])
                    );
            }
        }

        return predictions;
    }

    /// <summary>With T + λ = L·D·Lᵀ, G sums the outer products of the rows of L⁻¹·basis, each over its pivot.</summary>
    private double[] DiagonalOfInverse(ShiftedFactors factors)
    {
        var (diagonal, line) = (new double[_basis.Rows], new double[_basis.Rows]);
        for (int k = 0; k < _basis.Rows; k++)
        {
            Spans.Scale(line.AsSpan(), -factors.Multipliers[k]);
            Spans.AddScaled(line, _basis[k], 1);
            Spans.AddProducts(diagonal, line, line, 1 / factors.Pivots[k]);
        }

        return diagonal;
    }

    /// <inheritdoc cref="DiagonalOfInverse"/>
    private Matrix<double> BlockOfInverse(ShiftedFactors factors, int[] group, Workers workers)
    {
        Matrix<double> lines = _basis.PickColumns(group);
        for (int k = 1; k < lines.Rows; k++)
            Spans.AddScaled(lines[k], lines[k - 1], -factors.Multipliers[k]);
        for (int k = 0; k < lines.Rows; k++)
            Spans.Scale(lines[k], 1 / Math.Sqrt(factors.Pivots[k]));
        return Products.Gram(lines.Transposed, workers);
    }
}
