using FrechForest.ML.ImageAnalytics.Tests;
using Microsoft.ML;
using Microsoft.ML.Data;

// Scores a photo with a saved model, and names no type of FrechForest.ML, so loading has to find the assemblies itself.
var ml = new MLContext();
using var engine = ml.Model.CreatePredictionEngine<Input, Output>(ml.Model.Load(args[0], out _));
engine.Predict(new Input { Photo = MLImage.CreateFromFile(args[1]) }).Predicted.Save(args[2]);
