using FrechForest.ML.Data;

namespace FrechForest.ML.Columns;

/// <summary>A binding whose labels can be learned with each slot in units of its standard deviation.</summary>
internal interface IStandardizable
{
    const string ErrorName = "mean squared standardised distance";

    /// <summary>If so, the units are those of the first labels that it is fitted to, and it is no feature.</summary>
    bool IsStandardized { get; set; }

    static Exception NotAFeature(string name) =>
        InputSchema.Mismatch(
            $"The feature '{name}' is Standardized, which is only for labels. Scalars and the default space of a "
                + "Trajectory need no common unit, and NormalizeMeanVariance gives one to other features."
        );
}
