namespace FrechForest.ML.Drawings;

/// <summary>
/// How a report should draw the objects of a column. The kind of object gives the description, in plain geometry, and
/// the report chooses sizes and colours.
/// </summary>
internal abstract record Drawing
{
    /// <summary>How to read the drawing, as a sentence; empty if that is plain.</summary>
    public string Explanation { get; init; } = "";
}

/// <summary>Objects that are strings.</summary>
internal record TextDrawing : Drawing;

/// <summary>Objects that are doubles. Predictions go in a scatter plot.</summary>
internal sealed record NumberDrawing : TextDrawing;

/// <summary>Objects that are the names of classes. Predictions go in a confusion matrix.</summary>
/// <param name="ClassOfLabel">The number of a training label's class.</param>
/// <param name="ClassOfMean">The number of a prediction's class.</param>
/// <param name="NameOf">The name of a numbered class.</param>
internal sealed record ClassDrawing(
    Func<object, int> ClassOfLabel,
    Func<object, int> ClassOfMean,
    Func<int, string> NameOf
) : TextDrawing;

/// <summary>Objects that are grids of values.</summary>
/// <param name="Width">The cells in a row.</param>
/// <param name="Height">The rows.</param>
/// <param name="ValueAt">An object's value, by column, row and channel.</param>
internal sealed record RasterDrawing(int Width, int Height, Func<object, int, int, int, double> ValueAt) : Drawing
{
    /// <summary>1, or 3 for red, green and blue.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>Whether values are shaded by sign and size, and not from dark to bright.</summary>
    public bool IsSigned { get; init; }
}
