namespace FrechForest.ML.Samples;

/// <summary>
/// Runs the sample that the arguments name. Results go to <paramref name="output"/>, progress and faults to
/// <paramref name="error"/>.
/// </summary>
internal sealed class CommandLine(TextWriter output, TextWriter error, string outputFolder)
{
    private const int BadFile = 1,
        BadUsage = 2,
        DefaultSeeds = 10;

    private sealed record Command(string Name, string Usage, string Summary, Action<Arguments> Run);

    private Command[] Commands =>
        [
            new(
                "simulation",
                "",
                "Train on the paper's first simulation, save, reload, score and write a report. The default.",
                _ => SimulationSample.Run(output, outputFolder)
            ),
            new(
                "forecast",
                "PATH --id COLUMN --time COLUMN --value COLUMN --cut TIME",
                "Each subject's values after a cut, from those up to it, in a long table of your own.",
                arguments => new ForecastSample(ForecastTask.Of(arguments), output, error).Run(outputFolder)
            ),
            new(
                "air-quality",
                "PATH",
                $"Afternoon carbon monoxide from morning curves. PATH is {AirQuality.FileName} or its folder.",
                arguments => AirQualitySample.Run(arguments.File(AirQuality.FileName), output, new ProgressBar(error))
            ),
            new(
                "paper",
                "[DATA_FOLDER] [--repetitions N] [--only NAME]",
                $"The paper's experiments: {string.Join(", ", PaperTable.Names)}.",
                arguments =>
                    PaperTable.Print(
                        new Study(arguments.Folder(), arguments.Repetitions),
                        arguments.OneOf(PaperTable.Names),
                        output,
                        error
                    )
            ),
            OnRealData("ape-group", "An ape's species and sex from the shape of its skull.", ApeSample.GroupFromShape),
            OnRealData("ape-shape", "The shape of a skull from species and sex.", ApeSample.ShapeFromGroup),
            OnRealData(
                "mortality",
                "A country's distribution of age at death from its covariates.",
                MortalitySample.Run
            ),
            OnRealData("connectomes", "A diagnosis from a correlation matrix of brain activity.", ConnectomeSample.Run),
            OnRealData("weather", "A station's precipitation curve from its temperature curve.", WeatherSample.Run),
            OnRealData("clinical", "A patient's later bilirubin curve from two years of visits.", (folder, seeds) =>
                ClinicalSample.Run(folder, seeds, output, outputFolder)
            ),
            OnRealData("survival", "A patient's survival curve from two years of visits.", (folder, seeds) =>
                SurvivalSample.Run(folder, seeds, output, outputFolder)
            ),
            new("edit-distance", "", "A space of your own: correct typing errors by edit distance.", _ =>
                EditDistanceSample.Run(output)
            ),
            new("help", "", "This list.", _ => PrintHelp()),
        ];

    /// <summary>Returns the exit code.</summary>
    public int Run(string[] words)
    {
        try
        {
            string name = words switch
            {
                [] => "simulation",
                ["--help" or "-h", ..] => "help",
                _ => words[0],
            };
            Command command = Array.Find(Commands, command => command.Name == name)
                ?? throw new UsageException($"There is no command '{name}'.");
            command.Run(new Arguments(command.Name, command.Usage, words.Skip(1)));
            return 0;
        }
        catch (UsageException fault)
        {
            return Fail(BadUsage, $"{fault.Message} The command 'help' lists what is accepted.");
        }
        catch (Exception fault)
            when (fault is IOException or InvalidDataException or UnauthorizedAccessException or ArgumentException)
        {
            // ML.NET reports a missing or mistyped column of a file as an ArgumentException.
            return Fail(BadFile, fault.Message);
        }
    }

    private Command OnRealData(string name, string summary, Func<string, int, Figure[]> run) =>
        new(name, "DATA_FOLDER [--repetitions N]", summary, arguments =>
        {
            Figure[] figures = run(arguments.Folder()!, arguments.Repetitions ?? DefaultSeeds);
            Array.ForEach(figures, new FigureTable(output, "Constant prediction").Add);
        });

    private int Fail(int exitCode, string cause)
    {
        error.WriteLine($"error: {cause.ReplaceLineEndings(" ")}");
        return exitCode;
    }

    private void PrintHelp()
    {
        output.WriteLine("Usage: dotnet run -c Release --project samples/FrechForest.ML.Samples -- [COMMAND]");
        output.WriteLine();
        foreach (Command command in Commands)
        {
            output.WriteLine($"  {command.Name} {command.Usage}".TrimEnd());
            output.WriteLine($"      {command.Summary}");
        }

        output.WriteLine();
        output.WriteLine("docs/samples.md says where to download the data.");
    }
}
