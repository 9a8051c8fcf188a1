using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// Starts from a random pair and moves each representative to the mean of its side, until the sides settle.
/// </summary>
internal sealed class TwoMeansSplitter(TrainingPlan plan, SplitEvaluator evaluator, double[] weights)
    : RandomPairSplitter(plan, evaluator)
{
    private const int MostIterations = 6;

    private readonly int[] _previousLeft = new int[plan.Data.Count];

    protected override void Evaluate(in Split split, in FeatureAtNode feature)
    {
        Feature objects = Plan.Data.Features[feature.Index];
        Split current = split;
        Partition sides = Evaluator.Route(current, feature.Present);
        for (int iteration = 0; objects.HasCenters && iteration < MostIterations && Divides(sides); iteration++)
        {
            Span<int> previousLeft = _previousLeft.AsSpan(0, sides.Left.Length);
            sides.Left.CopyTo(previousLeft);
            Split moved = current with { Left = Center(objects, sides.Left), Right = Center(objects, sides.Right) };
            sides = Evaluator.Route(moved, feature.Present);
            if (!Divides(sides))
            {
                // An approximate mean can lose all its rows; the representatives before it did not.
                Evaluator.Route(current, feature.Present);
                break;
            }

            current = moved;
            if (sides.Left.SequenceEqual(previousLeft))
                break;
        }

        Evaluator.Score(current, feature.Missing);
    }

    private static bool Divides(Partition sides) => !sides.Left.IsEmpty && !sides.Right.IsEmpty;

    private int Center(Feature objects, ReadOnlySpan<int> rows)
    {
        if (rows.Length == 1)
            return rows[0];
        Evaluator.Centers.Add(objects.Center(rows, weights));
        return ~(Evaluator.Centers.Count - 1);
    }
}
