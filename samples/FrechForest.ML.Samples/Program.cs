using FrechForest.ML.Samples;
using Microsoft.ML;

var ml = new MLContext(seed: 1);
var model = ml.Regression.Trainers.FrechetForest(Simulation.Label(), Simulation.Features()).Fit(new Simulation().Load(ml, seed: 1));
Console.WriteLine($"Test MSE: {PooledError.Of(model.Transform(new Simulation().Load(ml, seed: 2)), "Y"):F4}");
