using FrechForest.Spaces;

namespace FrechForest.ML.Data;

/// <summary>Turns the engine's errors about objects into exceptions that name a column and a row.</summary>
internal static class DataErrors
{
    public static InvalidDataException BadCell(
        string column,
        long position,
        string cause,
        RowNumbering numbering = RowNumbering.InOrder
    ) =>
        new(
            numbering switch
            {
                RowNumbering.InOrder => $"Column '{column}', row {position} (counting from 0): {cause}.",
                RowNumbering.Reordered => $"Column '{column}', row {position} (counting from 0, "
                    + $"in the order of a parallel or shuffled cursor): {cause}.",
                _ => $"Column '{column}': {cause}.",
            }
        );

    /// <param name="step">Work on the training objects.</param>
    /// <param name="labelName">The column to blame when the error names none.</param>
    /// <param name="cellsOf">The objects of a column, with their positions in the training data.</param>
    public static T Explaining<T>(
        Func<T> step,
        string labelName,
        Func<string, IEnumerable<(object? Item, int Position)>> cellsOf
    )
    {
        try
        {
            return step();
        }
        catch (InvalidAnswerException invalid)
        {
            int[] rows =
            [
                .. cellsOf(invalid.Column)
                    .Where(cell => invalid.Items.Contains(cell.Item, ReferenceEqualityComparer.Instance))
                    .Select(cell => cell.Position),
            ];
            if (rows.Length == 0)
                throw new InvalidDataException(
                    $"Column '{invalid.Column}', between means of several rows: {invalid.Message}."
                );
            string cause = rows.Length > 1 ? $"compared with row {rows[1]}, {invalid.Message}" : invalid.Message;
            throw BadCell(invalid.Column, rows[0], cause);
        }
        catch (InvalidObjectException invalid)
        {
            throw new InvalidDataException($"Column '{labelName}': {invalid.Message}.");
        }
    }
}
