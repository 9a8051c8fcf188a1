namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>What a matching of two curves costs. The numbers are part of the model format.</summary>
internal enum PathCost
{
    /// <summary>The largest squared gap.</summary>
    Maximum = 0,

    /// <summary>The sum of the gaps.</summary>
    Sum = 1,

    /// <summary>The sum of the squared gaps.</summary>
    SumOfSquares = 2,
}

/// <summary>An elastic distance as the kernel sees it.</summary>
/// <param name="Cost">What a matching costs.</param>
/// <param name="Band">How many positions apart matched points may be, unless the lengths differ by more.</param>
internal readonly record struct ElasticRule(PathCost Cost, int Band = ElasticRule.NoBand)
{
    public const int NoBand = Limits.Slots;

    public int BandFor(int length, int otherLength) => Math.Max(Band, Math.Abs(length - otherLength));
}
