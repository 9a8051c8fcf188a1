using FrechForest.Numerics;
using FrechForest.Runtime;

namespace FrechForest.Ridge;

/// <summary>
/// Fits the smooth part of a ridge. Its kernel is learned from the labels, so each half of the groups gets its held-out
/// predictions under a kernel that was learned from the other half.
/// </summary>
internal sealed class KernelPart
{
    private const int Steps = 12;
    private const int StepsFromHalves = 4;
    private const double FixedSharpness = 0.4;

    // With this many groups for each number that is learned, no label has enough say to flatter its own prediction.
    private const int GroupsPerParameter = 200;

    // Keeps the kernel among the landmarks invertible.
    private const double Jitter = 1e-7;
    private const int RowsAtATime = 192;

    private readonly CoordinateBlock[] _blocks;
    private readonly float[] _sparseFactors;
    private readonly Matrix<float> _coordinates;
    private readonly Targets _targets;
    private readonly Folds _folds;
    private readonly Workers _workers;

    private KernelPart(CoordinateBlock[] blocks, Targets targets, Folds folds, Workers workers)
    {
        (_blocks, _targets, _folds, _workers) = (blocks, targets, folds, workers);
        CoordinateBlock[] dense = Array.FindAll(blocks, block => block.Dense is not null);
        _coordinates = Design
            .Of(targets.Values.Rows, dense, [.. dense.SelectMany(block => Enumerable.Repeat(1f, block.Map.Width))])
            .Dense;
        _sparseFactors = [.. blocks.SelectMany(block => block.Sparse.Select(_ => (float)Math.Sqrt(block.Weight)))];
    }

    /// <param name="blocks">
    /// The blocks with their weights, of which the dense come first. One at least is dense.
    /// </param>
    /// <param name="targets">The labels.</param>
    /// <param name="weights">The weight of each row.</param>
    /// <param name="folds">The rows that are held out together.</param>
    /// <param name="workers">The threads.</param>
    public static RidgePart Learn(
        CoordinateBlock[] blocks,
        Targets targets,
        double[] weights,
        Folds folds,
        Workers workers
    )
    {
        var part = new KernelPart(blocks, targets, folds, workers);
        var learning = new KernelLearning(part._coordinates, targets, weights, folds, workers);
        KernelShape neutral = part.NeutralShape();
        if (folds.EffectiveSize(weights) >= GroupsPerParameter * neutral.Parameters.Length)
        {
            var (heldOut, function) = part.Solve(learning.Improve(neutral, folds.Shuffled, Steps, firstStep: 1));
            return new RidgePart(PartKind.Kernel, heldOut, () => function);
        }

        KernelShape LearnWithout(int half) =>
            learning.Improve(
                neutral,
                folds.Shuffled.Where(group => folds.FoldOf[group[0]] % 2 != half),
                Steps,
                firstStep: 1
            );
        KernelShape[] shapes = workers.Map(2, LearnWithout);
        HeldOutPredictions[] halves = workers.Map(2, half => part.Solve(shapes[half]).HeldOut);
        for (int row = 0; row < weights.Length; row++)
            halves[folds.FoldOf[row] % 2].CopyRow(row, halves[0]);

        KernelShape between = neutral.With([.. shapes[0].Parameters.Zip(shapes[1].Parameters, (a, b) => (a + b) / 2)]);
        return new RidgePart(PartKind.Kernel, halves[0], () =>
            part.Solve(learning.Improve(between, folds.Shuffled, StepsFromHalves, firstStep: 0.4)).Function
        );
    }

    /// <summary>A Matérn function alone, in which every feature is equally relevant.</summary>
    public static RidgePart Unlearned(CoordinateBlock[] blocks, Targets targets, Folds folds, Workers workers)
    {
        var part = new KernelPart(blocks, targets, folds, workers);
        KernelShape shape = part.NeutralShape();
        shape.Parameters[KernelShape.Linear] = double.NegativeInfinity;
        shape.Parameters[KernelShape.Sharpness] = Math.Log(FixedSharpness);
        var (heldOut, function) = part.Solve(shape);
        return new RidgePart(PartKind.Kernel, heldOut, () => function);
    }

    private KernelShape NeutralShape()
    {
        var (runOf, weights) = (new List<int>(), new List<double>());
        foreach (CoordinateBlock block in _blocks.Where(block => block.Dense is not null))
        {
            int firstRun = runOf.Count == 0 ? 0 : runOf[^1] + 1;
            runOf.AddRange(Enumerable.Range(0, block.Map.Width).Select(i => firstRun + (i / block.Map.RunLength)));
            weights.AddRange(Enumerable.Repeat(block.Weight, block.Map.Width));
        }

        return KernelShape.Neutral([.. runOf], [.. weights]);
    }

    private (HeldOutPredictions HeldOut, PartFunction Function) Solve(KernelShape shape)
    {
        // The penalties are made for a total variance of one.
        int rows = _coordinates.Rows;
        float[] unscaled = shape.LinearFactors();
        double[] squares = new Design(_coordinates, []).ColumnSquares([.. Enumerable.Repeat(1.0 / rows, rows)]);
        double curved = Math.Exp(shape.Parameters[KernelShape.Curved]);
        double total = curved + squares.Zip(unscaled, (square, factor) => square * factor * factor).Sum();
        float[] factors = [.. shape.LinearFactors(total), .. _sparseFactors];
        var design = Design.Of(rows, _blocks, factors);

        float[] distanceFactors = shape.DistanceFactors();
        Matrix<float> placed = KernelLearning.Scaled(_coordinates, distanceFactors);
        bool isExact = rows <= RidgeLimits.ExactKernelRows || (rows <= RidgeLimits.DualRows && design.Width > rows / 2);
        Matrix<float> landmarks = isExact ? placed : placed.PickRows(DrawLandmarks());
        Matrix<double> among = Matern.Between(landmarks, landmarks, curved / total, _workers);
        Matrix<double>? whitening = isExact ? null : Whitening(among);
        TunedRidge tuned = whitening is null
            ? TunedRidge.Fit(design, among, _targets, _folds, _workers)
            : TunedRidge.Fit(
                WithLandmarks(design, placed, landmarks, whitening, curved / total),
                null,
                _targets,
                _folds,
                _workers
            );

        Matrix<double> coefficients = tuned.Solution.Coefficients.PickRows([
            .. Enumerable.Range(design.Width, landmarks.Rows),
        ]);
        if (whitening is not null)
            coefficients = Products.Multiply(whitening.Transposed, coefficients.AsIs, _workers);
        Spans.Scale(coefficients.Data.AsSpan(), curved / total);
        return (
            tuned.HeldOut,
            new PartFunction(
                _blocks,
                factors,
                tuned.Solution,
                new KernelFunction(distanceFactors, landmarks, coefficients)
            )
        );
    }

    private int[] DrawLandmarks()
    {
        int[] rows = [.. Enumerable.Range(0, _coordinates.Rows)];
        RandomStream.For(0, 0).Shuffle(rows);
        return rows[..RidgeLimits.Landmarks(rows.Length)];
    }

    private static Matrix<double> Whitening(Matrix<double> among)
    {
        for (int landmark = 0; landmark < among.Rows; landmark++)
            among[landmark, landmark] *= 1 + Jitter;
        return new Cholesky(among).InverseFactor();
    }

    /// <summary>Appends the Nyström coordinates, whose inner products approach the kernel.</summary>
    private Design WithLandmarks(
        Design design,
        Matrix<float> placed,
        Matrix<float> landmarks,
        Matrix<double> whitening,
        double variance
    )
    {
        Design wider = design.Densified(extraColumns: landmarks.Rows);
        int[][] chunks = [.. Enumerable.Range(0, design.Rows).Chunk(RowsAtATime)];
        var alone = new Workers(1, _workers.Cancellation);
        _workers.Run(chunks.Length, () =>
        {
            var picked = new Matrix<float>(RowsAtATime, placed.Columns);
            var kernel = new Matrix<double>(RowsAtATime, landmarks.Rows);
            var whitened = new Matrix<double>(RowsAtATime, landmarks.Rows);
            return chunk =>
            {
                int[] rows = chunks[chunk];
                Matern.Between(placed.PickRows(rows, picked), landmarks, variance, alone, kernel);
                Products.Multiply(kernel.AsIs, whitening.Transposed, whitened, alone);
                for (int i = 0; i < rows.Length; i++)
                {
                    Span<float> target = wider.Dense[rows[i]][design.Width..];
                    for (int column = 0; column < target.Length; column++)
                        target[column] = (float)whitened[i, column];
                }
            };
        });
        return wider;
    }
}
