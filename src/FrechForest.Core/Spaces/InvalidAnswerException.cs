namespace FrechForest.Spaces;

/// <summary>
/// A user's space gave an impossible answer about <paramref name="items"/>, whose rows the catcher can look up.
/// </summary>
internal sealed class InvalidAnswerException(string column, string cause, object[] items) : Exception(cause)
{
    public string Column => column;

    public object[] Items => items;
}
