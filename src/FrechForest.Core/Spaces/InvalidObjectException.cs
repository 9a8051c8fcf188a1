namespace FrechForest.Spaces;

/// <summary>
/// A value is not an object of its space. The message is the bare cause, such as "the matrix is not positive definite";
/// whoever catches it knows the column and the row, and adds them.
/// </summary>
internal sealed class InvalidObjectException(string cause) : Exception(cause);
