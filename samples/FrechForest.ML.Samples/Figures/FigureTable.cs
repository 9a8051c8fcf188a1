namespace FrechForest.ML.Samples;

/// <summary>Prints figures as a Markdown table, each as soon as it is known.</summary>
internal sealed class FigureTable
{
    private readonly TextWriter _output;

    public FigureTable(TextWriter output, string referenceHeading)
    {
        _output = output;
        Write("Figure", "Ours", "Runs", referenceHeading, "Bar", "Met");
        Write("---", "---", "---", "---", "---", "---");
    }

    public void Add(Figure figure) =>
        Write(
            figure.Name,
            $"{figure.Ours}",
            $"{figure.Ours.Runs}",
            figure.Reference,
            figure.Bar?.Text,
            figure.IsMet switch
            {
                true => "yes",
                false => "**no**",
                null => "",
            }
        );

    public void AddHeading(string heading) => Write($"**{heading}**", "", "", "", "", "");

    public void AddNote(string note) => Write(note, "", "", "", "", "");

    private void Write(params string?[] cells) => _output.WriteLine($"| {string.Join(" | ", cells)} |");
}
