namespace FrechForest.Spaces.Features;

/// <summary>
/// A <see cref="Query"/> that may put off costly distances, to measure those of many splits together. The answers are
/// the same either way.
/// </summary>
internal interface IBatchQuery
{
    /// <summary>
    /// Sets the place <paramref name="ticket"/> of the answers, at once or by the next <see cref="Finish"/>.
    /// </summary>
    void Ask(in Split split, int ticket, bool[] goesRight);

    void Finish(bool[] goesRight);
}
