using FrechForest.Numerics;

namespace FrechForest.Ridge;

internal static class Likelihoods
{
    /// <summary>Shares in proportion to the exponentials of some numbers: the softmax. NaN gets none.</summary>
    public static double[] Shares(double[] logarithms)
    {
        double greatest = logarithms.Max();
        double[] shares = Array.ConvertAll(logarithms, logarithm => logarithm < greatest
                ? Math.Exp(logarithm - greatest)
            : logarithm.Equals(greatest) ? 1
            : 0);
        Spans.Scale(shares.AsSpan(), 1 / shares.Sum());
        return shares;
    }
}
