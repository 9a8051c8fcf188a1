namespace FrechForest.Spaces.Curves.Views;

/// <summary>The runs of coordinates that one dimension of a curve is turned into, in their order.</summary>
internal enum CurveAspect
{
    /// <summary>The value at each time of the grid.</summary>
    Values,

    /// <summary>The difference between the neighbours of each value.</summary>
    Slopes,

    /// <summary>Quantiles of the values. This and the aspects after it do not depend on when things happen.</summary>
    ValueQuantiles,

    SlopeQuantiles,

    CurvatureQuantiles,

    /// <summary>The mean absolute change over growing lags, which shows roughness and periods.</summary>
    Variogram,
}
