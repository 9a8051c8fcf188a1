namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// Searches for the mean of curves under an elastic distance: match every curve to the current guess, move each point
/// of the guess to the average of its matches, and keep the best guess seen. The exact mean is intractable.
/// </summary>
internal sealed class ElasticAverager
{
    private const int ThoroughSteps = 8;
    private const int QuickSteps = 2;
    private const int MedoidCandidates = 32;

    [ThreadStatic]
    private static ElasticAverager? s_ofThread;

    private readonly CurveBundle _bundle = new();

    public static ElasticAverager OfThread => s_ofThread ??= new ElasticAverager();

    /// <summary>
    /// The best of several searches, which start at the average at equal progress and at the medoid of the heaviest
    /// curves.
    /// </summary>
    public Curve Mean(ElasticSpace space, Curve[] curves, double[] weights)
    {
        _bundle.Load(space, curves, weights);
        var fromAverage = Improve(_bundle.AverageAtEqualProgress(), ThoroughSteps);
        int medoid = Enumerable
            .Range(0, curves.Length)
            .OrderByDescending(i => weights[i])
            .Take(MedoidCandidates)
            .MinBy(i => _bundle.SumOfSquares(_bundle.Guess(i)));
        var fromMedoid = Improve(_bundle.Guess(medoid), ThoroughSteps);
        var best = Better(fromAverage, fromMedoid);

        // One badly placed point sets a maximum, so it pays to put the points where a matching needs them.
        if (space.Rule.Cost == PathCost.Maximum)
            best = Better(
                best,
                Improve(
                    _bundle
                        .TowardsFurthest(medoid)
                        .MergedTo(Math.Min(curves.Max(curve => curve.Count), CurveBundle.MostPoints)),
                    ThoroughSteps
                )
            );
        return _bundle.ToCurve(best.Guess);
    }

    /// <summary>The spread around the mean of a short search, for ranking splits.</summary>
    public double SumOfSquares(ElasticSpace space, Curve[] curves, double[] weights)
    {
        _bundle.Load(space, curves, weights);
        return Improve(_bundle.AverageAtEqualProgress(), QuickSteps).SumOfSquares;
    }

    /// <summary>One step of the search, for a centre of 2-means, which iterates anyway.</summary>
    public Curve RoughMean(ElasticSpace space, Curve[] curves, double[] weights)
    {
        _bundle.Load(space, curves, weights);
        return _bundle.ToCurve(_bundle.Step(_bundle.AverageAtEqualProgress(), out _));
    }

    private static (MeanGuess Guess, double SumOfSquares) Better(
        (MeanGuess, double Sum) a,
        (MeanGuess, double Sum) b
    ) => b.Sum < a.Sum ? b : a;

    private (MeanGuess Guess, double SumOfSquares) Improve(MeanGuess guess, int steps)
    {
        (MeanGuess Guess, double SumOfSquares) best = (guess, double.PositiveInfinity);
        for (int step = 0; step <= steps; step++)
        {
            double sum;
            MeanGuess next = guess;
            if (step < steps)
                next = _bundle.Step(guess, out sum);
            else
                sum = _bundle.SumOfSquares(guess);
            bool settled = Math.Abs(sum - best.SumOfSquares) <= 1e-3 * sum;
            if (sum < best.SumOfSquares)
                best = (guess, sum);
            if (settled)
                break;
            guess = next;
        }

        return best;
    }
}
