using FrechForest.Ridge;

namespace FrechForest.ML;

/// <summary>
/// The share of each part in a prediction. The shares are not negative and add up to one. They were chosen by held-out
/// error, and a part with a share of 0 costs nothing in scoring.
/// </summary>
public sealed class FrechetBlend
{
    private readonly Blend? _blend;

    /// <summary>Null stands for a forest alone.</summary>
    internal FrechetBlend(Blend? blend) => _blend = blend;

    /// <summary>The forest; 0 in a ridge.</summary>
    public double Forest => _blend?.PartnerShare ?? 1;

    /// <summary>
    /// The ridge regression on numbers, categories, the values of curves and other plain coordinates.
    /// </summary>
    public double Linear => ShareOf(PartKind.Linear);

    /// <summary>The smooth, nonlinear regression on those and on summaries of curves.</summary>
    public double Kernel => ShareOf(PartKind.Kernel);

    /// <summary>
    /// The regression on convolutions and pieces of curves, patches of images and splines of numbers.
    /// </summary>
    public double Patterns => ShareOf(PartKind.Patterns);

    /// <summary>Each part's name and share.</summary>
    internal (string Name, double Share)[] Parts =>
        [("forest", Forest), ("linear", Linear), ("kernel", Kernel), ("patterns", Patterns)];

    /// <summary>The parts that have a share, as in "forest 40%, linear 60%".</summary>
    public override string ToString() =>
        string.Join(
            ", ",
            Parts
                .Where(part => part.Share > 0)
                .Select(part => FormattableString.Invariant($"{part.Name} {part.Share:0%}"))
        );

    private double ShareOf(PartKind kind) => _blend?.Shares[(int)kind] ?? 0;
}
