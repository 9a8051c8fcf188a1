using System.Diagnostics;
using Microsoft.ML;

// A fresh process for the tests. `score DATA MODEL...` writes MODEL.idv for each model; `train DATA MODEL` also writes
// the model. Scoring names no type of FrechForest, so nothing can have registered the transformer before it is loaded.
Console.WriteLine($"Microsoft.ML {FileVersionInfo.GetVersionInfo(typeof(MLContext).Assembly.Location).ProductVersion}");
IDataView data = new MLContext().Data.LoadFromBinary(args[1]);
if (args[0] == "train")
    FrechForest.Host.Training.Run(data, args[2]);
else if (
    AppDomain
        .CurrentDomain.GetAssemblies()
        .Any(assembly => assembly.GetName().Name is "FrechForest.ML" or "FrechForest.UserSpaces")
)
    throw new InvalidOperationException("The process is not fresh.");

foreach (string path in args[2..])
{
    var ml = new MLContext();
    using FileStream scores = File.Create(path + ".idv");
    ml.Data.SaveAsBinary(ml.Model.Load(path, out _).Transform(data), scores);
}
