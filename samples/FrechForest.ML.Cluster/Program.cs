using FrechForest.ML.Cluster;

const string Usage = """
    Usage: dotnet run -c Release --project samples/FrechForest.ML.Cluster -- COMMAND
      silo       [--address 127.0.0.1] [--port 11111] [--gateway 30000] [--primary 127.0.0.1:11111] [--threads N]
      client     [--gateway 127.0.0.1:30000] [--rows 2000] [--trees 200]
      benchmark  [--rows 20000] [--seconds 60 | --trees N]
    """;

try
{
    switch (args)
    {
        case ["silo", .. var rest]:
            await SiloCommand.Run(rest);
            return 0;
        case ["client", .. var rest]:
            await ClientCommand.Run(rest);
            return 0;
        case ["benchmark", .. var rest]:
            await Benchmark.Run(rest);
            return 0;
        default:
            Console.Error.WriteLine(Usage);
            return 2;
    }
}
catch (UsageException wrong)
{
    Console.Error.WriteLine($"{wrong.Message}\n{Usage}");
    return 2;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("Cancelled.");
    return 1;
}
catch (Exception failure) when (failure is OrleansException or InvalidOperationException or TimeoutException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
