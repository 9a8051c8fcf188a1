using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// Solves by conjugate gradients, for designs with many rows and many columns, which are usually sparse. Each penalty
/// starts from the solution of the one before, and the path ends once the held-out error no longer falls. The fits
/// without each fold, and the fit to all rows, advance together as columns of one matrix.
/// </summary>
internal sealed class IterativePath : RidgePath
{
    private const int MostSteps = 40;
    private const double Tolerance = 1e-3;

    private readonly Design _design;
    private readonly TargetBlock _targets;
    private readonly Workers _workers;
    private readonly int[] _foldOf;
    private readonly int _components;

    // The weight of each row in each column of the fits, and each column's total.
    private readonly Matrix<double> _weights;
    private readonly double[] _totals;

    private readonly List<Matrix<float>> _heldOut = [];
    private readonly List<RidgeSolution> _solutions = [];

    public IterativePath(Design design, TargetBlock targets, Folds folds, Workers workers)
    {
        (_design, _targets, _workers, _components) = (design, targets, workers, targets.Values.Columns);
        int count = Math.Min(folds.Count, Folds.MostFolds / 2);
        _foldOf = Array.ConvertAll(folds.FoldOf, fold => fold % count);
        _weights = new Matrix<double>(design.Rows, (count + 1) * _components);
        _totals = new double[_weights.Columns];
        for (int row = 0; row < design.Rows; row++)
        {
            _weights[row].Fill(targets.Weights[row]);
            _weights[row].Slice(_foldOf[row] * _components, _components).Clear();
            Spans.AddScaled(_totals, _weights[row], 1);
        }

        var coefficients = new Matrix<double>(design.Width, _weights.Columns);
        double[] squares = design.ColumnSquares(targets.Weights);
        var losses = new List<double>();
        foreach (double penalty in PenaltiesFor(targets.Weights))
        {
            Descend(coefficients, penalty, squares);
            losses.Add(Record(coefficients));

            // A penalty far above the columns' squares changes little, so the error can seem flat too early.
            if (
                losses is [.., double before, double last]
                && last > (1 - Tolerance) * before
                && penalty < squares.Average()
            )
                break;
        }
    }

    public override IReadOnlyList<Matrix<float>> HeldOut => _heldOut;

    public override RidgeSolution Solve(double[][] shares)
    {
        var mixed = new RidgeSolution(new Matrix<double>(_design.Width, _components), new double[_components]);
        for (int penalty = 0; penalty < _solutions.Count; penalty++)
        {
            double[] own = Array.ConvertAll(shares, share => share[penalty]);
            Spans.AddProducts(mixed.Intercepts, _solutions[penalty].Intercepts, own, 1);
            for (int row = 0; row < _design.Width; row++)
                Spans.AddProducts(mixed.Coefficients[row], _solutions[penalty].Coefficients[row], own, 1);
        }

        return mixed;
    }

    /// <summary>The inner product of each column of one matrix with the same column of another.</summary>
    private static double[] ColumnProducts(Matrix<double> a, Matrix<double> b)
    {
        var sums = new double[a.Columns];
        for (int row = 0; row < a.Rows; row++)
            Spans.AddProducts(sums, a[row], b[row], 1);
        return sums;
    }

    private static double[] Ratios(double[] a, double[] b) =>
        [.. a.Zip(b, (above, below) => below > 0 ? above / below : 0)];

    /// <summary>Conjugate gradients, with each coefficient scaled by its own curvature.</summary>
    private void Descend(Matrix<double> coefficients, double penalty, double[] squares)
    {
        Matrix<double> gradient = Pull(Errors(coefficients), coefficients, penalty);
        var direction = new Matrix<double>(gradient.Rows, gradient.Columns);
        var sizes = new double[gradient.Columns];
        double firstSize = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            Matrix<double> next = gradient.Copy();
            for (int row = 0; row < next.Rows; row++)
                Spans.Scale(next[row], 1 / (squares[row] + penalty));
            double[] nextSizes = ColumnProducts(gradient, next);
            firstSize = step == 0 ? nextSizes.Sum() : firstSize;
            if (nextSizes.Sum() <= Tolerance * Tolerance * firstSize)
                return;
            double[] momentum = Ratios(nextSizes, sizes);
            for (int row = 0; row < next.Rows; row++)
                Spans.AddProducts(next[row], direction[row], momentum, 1);
            (direction, sizes) = (next, nextSizes);

            Matrix<double> curvature = Pull(_design.Times(direction, _workers), direction, penalty);
            double[] lengths = Ratios(sizes, ColumnProducts(direction, curvature));
            for (int row = 0; row < next.Rows; row++)
            {
                Spans.AddProducts(coefficients[row], direction[row], lengths, -1);
                Spans.AddProducts(gradient[row], curvature[row], lengths, -1);
            }
        }
    }

    /// <summary>X·B − y, without the intercept.</summary>
    private Matrix<double> Errors(Matrix<double> coefficients)
    {
        Matrix<double> errors = _design.Times(coefficients, _workers);
        for (int row = 0; row < errors.Rows; row++)
        {
            for (int first = 0; first < errors.Columns; first += _components)
                Spans.AddScaled(errors[row].Slice(first, _components), _targets.Values[row], -1);
        }

        return errors;
    }

    /// <summary>Xᵀ·W·(values less their mean) + λ·B.</summary>
    private Matrix<double> Pull(Matrix<double> values, Matrix<double> coefficients, double penalty)
    {
        _workers.Cancellation.ThrowIfCancellationRequested();
        double[] means = Ratios(ColumnProducts(values, _weights), _totals);
        for (int row = 0; row < values.Rows; row++)
        {
            Span<double> line = values[row];
            for (int column = 0; column < line.Length; column++)
                line[column] = (line[column] - means[column]) * _weights[row, column];
        }

        Matrix<double> pull = _design.TransposeTimes(values, _workers);
        Spans.AddScaled(pull.Data, coefficients.Data, penalty);
        return pull;
    }

    /// <summary>Keeps the held-out predictions and the fit to all rows, and returns the held-out loss.</summary>
    private double Record(Matrix<double> coefficients)
    {
        Matrix<double> errors = Errors(coefficients);
        double[] means = Ratios(ColumnProducts(errors, _weights), _totals);
        var predictions = new Matrix<float>(errors.Rows, _components);
        double loss = 0;
        for (int row = 0; row < errors.Rows; row++)
        {
            for (int component = 0; component < _components; component++)
            {
                int column = (_foldOf[row] * _components) + component;
                double error = errors[row, column] - means[column];
                predictions[row, component] = (float)(_targets.Values[row, component] + error);
                loss += _targets.Weights[row] * error * error;
            }
        }

        int[] whole = [.. Enumerable.Range(errors.Columns - _components, _components)];
        _heldOut.Add(predictions);
        _solutions.Add(
            new RidgeSolution(coefficients.PickColumns(whole), Array.ConvertAll(whole, column => -means[column]))
        );
        return loss;
    }
}
