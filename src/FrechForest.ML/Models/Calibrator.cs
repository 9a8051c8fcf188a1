using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Fits, saves and reads what a model's output options need from its held-out predictions.</summary>
internal static class Calibrator
{
    public static Calibration Fit(FrechetModel model, FrechetOutputOptions outputs, Workers workers)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        Check(model, outputs);
        return outputs.NeedsHeldOut
            ? model.Explaining(() => FitToHeldOut(model, outputs, workers))
            : new Calibration(outputs);
    }

    public static void Write(ModelWriter writer, FrechetModel model, Calibration calibration)
    {
        calibration.Outputs.Save(writer);
        if (calibration.Outputs.Novelty)
            model.Sample!.Save(writer);
        if (!calibration.Outputs.NeedsHeldOut)
            return;
        writer.WriteDouble(calibration.Radius);
        writer.WriteBool(calibration.Scale is not null);
        calibration.Scale?.Save(writer);
        calibration.ForLabel?.Save(writer);
    }

    public static Calibration Read(ModelReader reader, FrechetModel model)
    {
        var outputs = FrechetOutputOptions.Load(reader);
        if (outputs.Novelty)
            model.Sample = TrainingSample.Load(reader, model.Features);
        try
        {
            Check(model, outputs);
        }
        catch (ArgumentException misfit)
        {
            throw ModelReader.Damaged($"its output options do not fit it ({misfit.Message})");
        }

        if (!outputs.NeedsHeldOut)
            return new Calibration(outputs);
        double radius = reader.ReadDouble(0, double.MaxValue, "a region's radius");
        ErrorScale? scale = null;
        if (reader.Version > 1 && reader.ReadBool())
            scale = ErrorScale.Load(
                reader,
                model.Neighborhoods ?? throw ModelReader.Damaged("it has an error scale but no trees")
            );
        return new Calibration(outputs, radius, scale, model.Label.LoadCalibration(reader, outputs));
    }

    private static void Check(FrechetModel model, FrechetOutputOptions outputs)
    {
        outputs.Check(model.Learner.HasHeldOutPredictions || model.IsForScoringOnly);
        model.Label.Binding.Output.Check(outputs);
        if (outputs.Leaves && model.Forest is null)
            throw OptionChecks.OutOfRange(nameof(outputs.Leaves), null, "needs trees, and a ridge has none");
        if (outputs.Novelty)
            TrainingSample.Require(model.Sample);
        if (outputs.NumberOfNeighbors > 0 && model.Forest is null)
            throw OptionChecks.OutOfRange(nameof(outputs.NumberOfNeighbors), null, "needs trees, and a ridge has none");
    }

    private static Calibration FitToHeldOut(FrechetModel model, FrechetOutputOptions outputs, Workers workers)
    {
        double[] distances = Array.ConvertAll(model.HeldOut(workers).Losses, Math.Sqrt);
        int[] rows = [.. Enumerable.Range(0, distances.Length).Where(row => !double.IsNaN(distances[row]))];
        if (rows.Length == 0)
        {
            throw new InvalidOperationException(
                "No row was left out of any tree, so there is nothing to calibrate a region or probabilities on. "
                    + "Use more rows or more trees."
            );
        }

        bool isFromVersion1 = model.Forest is { Settings.IsFromVersion1: true };
        bool adapts = !outputs.FixedWidth && !isFromVersion1 && !model.Learner.Labels.IsCategorical;
        int[] groups = RowGroups.OrSingletons(model.Rows.Groups, distances.Length);
        ErrorScale? scale =
            adapts && model.Neighborhoods is { } forest ? ErrorScale.Fit(forest, distances, groups, workers) : null;

        double[] ones = [.. distances.Select(_ => 1.0)];
        var heldOut = new HeldOutRows(
            model.Learner,
            rows,
            scale?.HeldOut ?? ones,
            isFromVersion1 ? ones : model.Learner.Weights,
            groups,
            workers
        );
        double radius = outputs.RegionLevel is double level
            ? heldOut.SampleOf(rows.Select(row => (row, distances[row] / heldOut.Scales[row]))).UpperBound(level)
            : 0;
        return new Calibration(outputs, radius, scale, model.Label.Calibrate(heldOut, outputs));
    }
}
