namespace FrechForest.ML.Columns;

/// <summary>Why a column is read. A binding learns from all but <see cref="Scoring"/>.</summary>
internal enum ReadPurpose
{
    Feature,
    Label,
    Scoring,
}
