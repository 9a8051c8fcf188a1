namespace FrechForest.ML;

/// <summary>One combination of options that <see cref="FrechetForestTrainer.Tune"/> tried.</summary>
public sealed class FrechetTuningResult
{
    internal FrechetTuningResult(FrechetForestTrainer.Options options, double outOfBagError) =>
        (Options, OutOfBagError) = (options, outOfBagError);

    /// <summary>The options, with their seed, ready to train with.</summary>
    public FrechetForestTrainer.Options Options { get; }

    /// <summary>The out-of-bag error of the forest that they give.</summary>
    public double OutOfBagError { get; }
}
