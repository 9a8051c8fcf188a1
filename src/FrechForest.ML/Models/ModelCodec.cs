using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Kinds;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Saves and reads a <see cref="FrechetModel"/>, as docs/model-format.md describes.</summary>
internal static class ModelCodec
{
    public static void Write(ModelWriter writer, FrechetModel model)
    {
        model.Fingerprint.Save(writer);
        model.Rows.Save(writer);
        ColumnCodec.Write(writer, model.Label.Binding, model.Learner.Labels.Count, model.Label.Item);
        writer.WriteList(model.Features, binding => KindList.Save(writer, binding));
        LearnerCodec.Write(writer, model.Learner, model.Features);
        writer.WriteBool(model.ErrorForest is not null);
        if (model.ErrorForest is not null)
            ForestCodec.Write(writer, model.ErrorForest, model.Features);
        writer.WriteBool(model.IsForScoringOnly);
    }

    public static FrechetModel Read(ModelReader reader)
    {
        if (reader.Version == 1)
            return ReadVersion1(reader);
        var fingerprint = DataFingerprint.Load(reader);
        var rows = TrainingRows.Load(reader);
        TrainedLabel label = ReadLabel(reader, rows);
        ColumnBinding[] features = reader.ReadList(() => KindList.Load(reader), Limits.Columns);
        ILearner learner = LearnerCodec.Read(reader, features, label.Labels, rows);
        var model = new FrechetModel(features, label, learner, rows, fingerprint)
        {
            ErrorForest = reader.ReadBool() ? ForestCodec.Read(reader, features, label.Labels, rows) : null,
            IsForScoringOnly = reader.ReadBool(),
        };
        ModelReader.Require(
            (model.Neighborhoods?.Settings.IsForScoringOnly ?? model.IsForScoringOnly) == model.IsForScoringOnly,
            "its trees are not of the same form as the rest of it"
        );
        return model;
    }

    /// <summary>
    /// Version 1 holds only forests, with the settings first and each binding beside its representatives.
    /// </summary>
    private static FrechetModel ReadVersion1(ModelReader reader)
    {
        ForestSettings settings = ForestCodec.ReadSettings(reader);
        var fingerprint = DataFingerprint.Load(reader);
        var rows = TrainingRows.Load(reader);
        TrainedLabel label = ReadLabel(reader, rows);
        var features = new List<ColumnBinding>();
        Representatives ReadFeature()
        {
            features.Add(KindList.Load(reader));
            return ForestCodec.ReadRepresentatives(reader, features[^1], label.Labels.Count);
        }

        Representatives[] tables = reader.ReadList(ReadFeature, Limits.Columns);
        Forest forest = ForestCodec.ReadTrees(reader, settings, tables, label.Labels, rows);
        return new FrechetModel([.. features], label, forest, rows, fingerprint);
    }

    private static TrainedLabel ReadLabel(ModelReader reader, TrainingRows rows)
    {
        ColumnData labels = ColumnCodec.Read(reader);
        ModelReader.Require(labels.Count == rows.Weights.Length, "its labels do not match its rows");
        ModelReader.Require(labels.Binding.WhyNotALabel is null, "its label is of a kind that only a feature can be");
        return labels.FitLabel();
    }
}
