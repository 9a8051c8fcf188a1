namespace FrechForest.ML.Columns;

/// <summary>The names of the columns that scoring adds.</summary>
internal static class OutputNames
{
    public const string Score = "Score";
    public const string ScoreTimes = "ScoreTimes";
    public const string PredictedLabel = "PredictedLabel";
    public const string Probability = "Probability";
    public const string Radius = "Radius";
    public const string LowerBound = "LowerBound";
    public const string UpperBound = "UpperBound";
    public const string Quantiles = "Quantiles";
    public const string PredictedSet = "PredictedSet";
    public const string NeighborRows = "NeighborRows";
    public const string NeighborWeights = "NeighborWeights";
    public const string Novelty = "Novelty";
    public const string Leaves = "Leaves";
}
