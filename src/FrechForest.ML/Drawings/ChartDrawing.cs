namespace FrechForest.ML.Drawings;

/// <summary>A section of a report that a kind of label describes for itself: panels of lines, on shared axes.</summary>
/// <param name="Name">The name under which a report offers the chart.</param>
/// <param name="Heading">Its heading.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="XTitle">The title of the horizontal axis.</param>
/// <param name="Panels">The panels.</param>
internal sealed record ChartDrawing(string Name, string Heading, string Caption, string XTitle, ChartPanel[] Panels);

/// <summary>One plot of a <see cref="ChartDrawing"/>. Its vertical axis starts at zero.</summary>
internal sealed record ChartPanel(string Title, string Remark, string YTitle, ChartLine[] Lines);

/// <summary>A line of a <see cref="ChartPanel"/>.</summary>
/// <param name="Name">Its entry in the legend, which lines may share; null for none.</param>
/// <param name="Vertices">Its points. A single one is drawn as a dot.</param>
/// <param name="Shade">Its place on a scale of colours from 0 to 1; null for a neutral colour.</param>
/// <param name="IsDashed">Whether it is something to compare with.</param>
internal sealed record ChartLine(string? Name, Vertex[] Vertices, double? Shade, bool IsDashed = false);
