using FrechForest.ML.WebScoring;

WebApplication app;
try
{
    app = ScoringApp.Create(args);
}
catch (InvalidDataException badModel)
{
    Console.Error.WriteLine(badModel.Message);
    return 1;
}

app.Run();
return 0;
