using FrechForest.ML.Samples;

return new CommandLine(Console.Out, Console.Error, outputFolder: "artifacts").Run(args);
