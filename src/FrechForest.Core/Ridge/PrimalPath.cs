using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// Solves for one number a column, from the columns' inner products, which takes time linear in the rows. Held-out
/// predictions come from a fit without each fold.
/// </summary>
internal sealed class PrimalPath : RidgePath
{
    private const int RowsAtATime = 1024;

    // Each fold costs the cube of the width.
    private const int MostColumnsForAllFolds = 256;

    private readonly Matrix<float> _design;
    private readonly TargetBlock _targets;
    private readonly double[] _penalties;
    private readonly Fit _whole;

    public PrimalPath(Matrix<float> design, TargetBlock targets, Folds folds, Workers workers)
    {
        (_design, _targets, _penalties) = (design, targets, PenaltiesFor(targets.Weights));
        int count = design.Columns <= MostColumnsForAllFolds ? folds.Count : Math.Min(folds.Count, Folds.MostFolds / 2);
        int[][] rowsOf =
        [
            .. Enumerable
                .Range(0, design.Rows)
                .GroupBy(row => folds.FoldOf[row] % count)
                .Select(fold => fold.ToArray()),
        ];
        Matrix<double>[] moments = Array.ConvertAll(rowsOf, rows => MomentsOf(rows, workers));
        HeldOut = Array.ConvertAll(_penalties, _ => new Matrix<float>(design.Rows, targets.Values.Columns));

        var alone = new Workers(1, workers.Cancellation);
        _whole = workers.Map(count + 1, fold =>
        {
            var others = new Matrix<double>(moments[0].Rows, moments[0].Rows);
            foreach (Matrix<double> part in moments.Where((_, other) => other != fold))
                Spans.AddScaled(others.Data, part.Data, 1);
            var fit = new Fit(others, design.Columns, _penalties, workers.Cancellation);
            if (fold == count)
                return fit;
            Predict(fit, rowsOf[fold], alone);
            return null;
        })[count]!;
    }

    public override IReadOnlyList<Matrix<float>> HeldOut { get; }

    public override RidgeSolution Solve(double[][] shares) => _whole.Solve(shares);

    /// <summary>The weighted inner products of the design's columns, the targets, and a column of ones.</summary>
    private Matrix<double> MomentsOf(int[] rows, Workers workers)
    {
        int width = _design.Columns + _targets.Values.Columns + 1;
        var moments = new Matrix<double>(width, width);
        var scaled = new Matrix<double>(Math.Min(RowsAtATime, rows.Length), width);
        foreach (int[] some in rows.Chunk(RowsAtATime))
        {
            for (int i = 0; i < some.Length; i++)
            {
                ReadOnlySpan<float> coordinates = _design[some[i]];
                Span<double> line = scaled[i];
                for (int column = 0; column < coordinates.Length; column++)
                    line[column] = coordinates[column];
                _targets.Values[some[i]].CopyTo(line[coordinates.Length..]);
                line[^1] = 1;
                Spans.Scale(line, Math.Sqrt(_targets.Weights[some[i]]));
            }

            Products.Gram(scaled.Transposed with { Columns = some.Length }, workers, moments);
        }

        return moments;
    }

    private void Predict(Fit fit, int[] rows, Workers workers)
    {
        int components = _targets.Values.Columns;
        var coefficients = new Matrix<double>(_design.Columns, _penalties.Length * components);
        var intercepts = new List<double>();
        for (int penalty = 0; penalty < _penalties.Length; penalty++)
        {
            double[] only = [.. _penalties.Select((_, other) => other == penalty ? 1.0 : 0)];
            RidgeSolution solution = fit.Solve([.. Enumerable.Repeat(only, components)]);
            for (int column = 0; column < coefficients.Rows; column++)
                solution.Coefficients[column].CopyTo(coefficients[column][(penalty * components)..]);
            intercepts.AddRange(solution.Intercepts);
        }

        var picked = new Matrix<float>(Math.Min(RowsAtATime, rows.Length), _design.Columns);
        var sums = new Matrix<double>(picked.Rows, coefficients.Columns);
        foreach (int[] some in rows.Chunk(RowsAtATime))
        {
            Products.Multiply(
                _design.PickRows(some, picked).AsIs with
                {
                    Rows = some.Length,
                },
                coefficients.AsIs,
                sums,
                workers
            );
            for (int i = 0; i < some.Length; i++)
            {
                for (int column = 0; column < sums.Columns; column++)
                    HeldOut[column / components][some[i], column % components] = (float)(
                        sums[i, column] + intercepts[column]
                    );
            }
        }
    }

    /// <summary>The normal equations of some rows, ready for any penalty.</summary>
    private sealed class Fit
    {
        private readonly double[] _means;
        private readonly Tridiagonal _tridiagonal;
        private readonly ShiftedFactors[] _factors;
        private readonly Matrix<double> _turnedProducts;

        public Fit(Matrix<double> moments, int width, double[] penalties, CancellationToken cancellation)
        {
            int ones = moments.Rows - 1;
            _means = moments[ones].ToArray();
            Spans.Scale(_means.AsSpan(), 1 / moments[ones, ones]);
            var gram = new Matrix<double>(width, width);
            _turnedProducts = new Matrix<double>(ones - width, width);
            for (int row = 0; row < ones; row++)
            {
                Span<double> centred = row < width ? gram[row] : _turnedProducts[row - width];
                moments[row][..width].CopyTo(centred);
                Spans.AddScaled(centred, _means, -moments[ones, row]);
            }

            _tridiagonal = new Tridiagonal(gram, cancellation);
            _factors = Array.ConvertAll(penalties, _tridiagonal.Shifted);
            for (int component = 0; component < _turnedProducts.Rows; component++)
                _tridiagonal.IntoBasis(_turnedProducts[component]);
        }

        public RidgeSolution Solve(double[][] shares)
        {
            int width = _turnedProducts.Columns;
            var solution = new RidgeSolution(new Matrix<double>(width, shares.Length), new double[shares.Length]);
            for (int component = 0; component < shares.Length; component++)
            {
                double[] coefficients = MixedSolution(_factors, shares[component], _turnedProducts[component]);
                _tridiagonal.OutOfBasis(coefficients);
                for (int column = 0; column < width; column++)
                    solution.Coefficients[column, component] = coefficients[column];
                solution.Intercepts[component] = _means[width + component] - Spans.Dot(coefficients, _means);
            }

            return solution;
        }
    }
}
