namespace FrechForest.Spaces.Distributions;

/// <summary>Saved models hold these numbers.</summary>
internal enum DistributionKind
{
    Samples = 0,
    Histogram = 1,
    Quantiles = 2,
}
