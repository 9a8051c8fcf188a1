namespace FrechForest.ML;

/// <summary>A feature's share of the difference between a row's prediction and the average one.</summary>
public sealed class FrechetContribution
{
    internal FrechetContribution(string name, double[] values)
    {
        (Name, Values) = (name, Array.AsReadOnly(values));
        Size = Math.Sqrt(values.Where(double.IsFinite).DefaultIfEmpty().Average(value => value * value));
    }

    /// <summary>The feature's name.</summary>
    public string Name { get; }

    /// <summary>What the feature adds to each number of <see cref="FrechetExplanation.Score"/>.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The root mean square of <see cref="Values"/>, by which features can be ranked.</summary>
    public double Size { get; }
}
