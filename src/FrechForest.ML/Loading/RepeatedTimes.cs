namespace FrechForest.ML;

/// <summary>What a loader does when an id has several rows at one time.</summary>
public enum RepeatedTimes
{
    /// <summary>Stop with a message that names both rows.</summary>
    Refuse,

    /// <summary>Make one point of them, with the mean of each column's values that are not missing.</summary>
    Average,

    /// <summary>Keep a point for each row, in the order of the table.</summary>
    Keep,
}
