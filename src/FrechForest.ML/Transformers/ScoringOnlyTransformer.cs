using FrechForest.ML.Columns;
using FrechForest.ML.Models;

namespace FrechForest.ML.Transformers;

/// <summary>What <see cref="FrechetTransformer.ToScoringOnly"/> gives: a transformer with nothing to inspect.</summary>
internal sealed class ScoringOnlyTransformer(FrechetModel model, Calibration calibration)
    : FrechetTransformer(model, calibration);
