using FrechForest.Numerics;
using FrechForest.Ridge;
using FrechForest.Runtime;
using MathNet.Numerics.LinearAlgebra;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace FrechForest.Core.Tests.Ridge;

/// <summary>Each solver against the normal equations, which MathNet solves anew for every set of rows.</summary>
public sealed class RidgePathTests
{
    private const int Rows = 23;
    private const int Components = 2;

    private static readonly Workers Workers = new(2, CancellationToken.None);

    public static TheoryData<string, int, int> Cases =>
        new()
        {
            { "dual", 5, 1 },
            { "dual", 40, 1 },
            { "dual", 5, 3 },
            { "dual", 40, 9 },
            { "primal", 5, 1 },
            { "primal", 14, 3 },
            { "iterative", 5, 1 },
            { "iterative", 14, 3 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ThePathAgreesWithTheClosedFormAndWithRefitting(string solver, int width, int groupSize)
    {
        var random = new Random(width + groupSize);
        Dense x = Dense.Build.Dense(Rows, width, (_, column) =>
            column == width - 1 && random.Next(3) > 0 ? 0 : random.NextSingle()
        );
        Dense y = Dense.Build.Dense(Rows, Components, (row, column) =>
            5 + x[row, column] + (0.2 * random.NextDouble())
        );
        double[] weights = [.. Enumerable.Range(0, Rows).Select(_ => 0.1 + random.NextDouble())];
        var folds = new Folds(Rows, [.. Enumerable.Range(0, Rows).Select(row => row / groupSize)], seed: 1);
        var targets = new TargetBlock([0, 1], new(Rows, Components, y.ToRowMajorArray()), weights, [0, 1]);
        Design design = DesignOf(x);

        var (path, unitOf) = solver switch
        {
            "dual" => ((RidgePath)new DualPath(design, null, targets, folds.Groups, Workers), folds.GroupOf),
            "primal" => (new PrimalPath(design.Densified().Dense, targets, folds, Workers), folds.FoldOf),
            _ => (new IterativePath(design, targets, folds, Workers), Array.ConvertAll(folds.FoldOf, fold => fold % 5)),
        };

        double tolerance = solver == "iterative" ? 3e-3 : 2e-6;
        Assert.InRange(path.HeldOut.Count, 5, 16);
        foreach (int step in Enumerable.Range(0, path.HeldOut.Count).Where(step => step % 3 == 1))
        {
            double penalty = RidgePath.PenaltiesFor(weights)[step];
            double[] only = [.. Enumerable.Range(0, path.HeldOut.Count).Select(other => other == step ? 1.0 : 0)];
            RidgeSolution solution = path.Solve([only, only]);
            AssertClose(
                ClosedForm(x, y, weights, penalty).ToRowMajorArray(),
                [.. solution.Coefficients.Data, .. solution.Intercepts],
                tolerance
            );

            foreach (IGrouping<int, int> unit in Enumerable.Range(0, Rows).GroupBy(row => unitOf[row]))
            {
                double[] others = [.. weights.Select((weight, row) => unitOf[row] == unit.Key ? 0 : weight)];
                Dense refitted = WithOnes(x) * ClosedForm(x, y, others, penalty);
                foreach (int row in unit)
                    AssertClose(
                        [.. refitted.Row(row)],
                        [.. path.HeldOut[step][row].ToArray().Select(value => (double)value)],
                        tolerance
                    );
            }
        }
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(7, 300, 13)]
    [InlineData(197, 3, 29)]
    public void ProductsAgreeWithPlainSums(int rows, int depth, int columns)
    {
        Dense a = Dense.Build.Random(rows, depth, seed: 1);
        Dense b = Dense.Build.Random(columns, depth, seed: 2);
        var left = new Numerics.Matrix<double>(rows, depth, a.ToRowMajorArray());
        var right = new Numerics.Matrix<double>(columns, depth, b.ToRowMajorArray());

        AssertClose(
            a.TransposeAndMultiply(b).ToRowMajorArray(),
            Products.Multiply(left.AsIs, right.Transposed, Workers).Data,
            1e-11
        );
        AssertClose(a.TransposeAndMultiply(a).ToRowMajorArray(), Products.Gram(left.AsIs, Workers).Data, 1e-11);
    }

    /// <summary>The last column is held as a sparse one.</summary>
    private static Design DesignOf(Dense x)
    {
        int last = x.ColumnCount - 1;
        int[] rows = [.. Enumerable.Range(0, Rows).Where(row => x[row, last] != 0)];
        float[] dense = Array.ConvertAll(x.RemoveColumn(last).ToRowMajorArray(), value => (float)value);
        return new Design(
            new(Rows, last, dense),
            [new SparseColumn(rows, Array.ConvertAll(rows, row => (float)x[row, last]))]
        );
    }

    private static Dense WithOnes(Dense x) => x.Append(Dense.Build.Dense(Rows, 1, 1));

    /// <summary>The coefficients, and in the last row the intercepts, which carry no penalty.</summary>
    private static Dense ClosedForm(Dense x, Dense y, double[] weights, double penalty)
    {
        Dense weighted = WithOnes(x).Transpose() * CreateMatrix.DenseOfDiagonalArray(weights);
        Dense penalties = CreateMatrix.DenseOfDiagonalArray<double>([.. Enumerable.Repeat(penalty, x.ColumnCount), 0]);
        return ((weighted * WithOnes(x)) + penalties).Solve(weighted * y);
    }

    private static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
    }
}
