namespace FrechForest.ML;

/// <summary>The kinds of column. The numbers are part of the model format.</summary>
internal enum ColumnKind
{
    Scalar = 0,
    Category = 1,
    Curve = 2,
    Vector = 3,
    Image = 4,
    Shape = 5,
    Distribution = 6,
    Covariance = 7,
    Direction = 8,
    Custom = 9,
    Class = 10,
}
