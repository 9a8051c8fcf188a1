namespace FrechForest.ML.Kinds;

/// <summary>The catalog that a trainer came from.</summary>
internal enum TaskKind
{
    Regression,
    Binary,
    Multiclass,
}
