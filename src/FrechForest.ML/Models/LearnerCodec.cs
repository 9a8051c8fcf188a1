using FrechForest.Ensembles;
using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.Ridge;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Saves and reads any learner, whose labels and bindings the model has stored before it.</summary>
internal static class LearnerCodec
{
    /// <summary>The numbers are part of the model format.</summary>
    private enum LearnerKind
    {
        Forest = 0,
        Ridge = 1,
        Ensemble = 2,
    }

    public static void Write(ModelWriter writer, ILearner learner, ColumnBinding[] features)
    {
        switch (learner)
        {
            case Ensemble ensemble:
                writer.WriteInteger((int)LearnerKind.Ensemble);
                ForestCodec.Write(writer, ensemble.Forest, features);
                writer.WriteBool(ensemble.Ridge is not null);
                if (ensemble.Ridge is not null)
                    WriteRidge(writer, ensemble.Ridge, features);
                break;
            case RidgeLearner ridge:
                writer.WriteInteger((int)LearnerKind.Ridge);
                WriteRidge(writer, ridge, features);
                break;
            default:
                writer.WriteInteger((int)LearnerKind.Forest);
                ForestCodec.Write(writer, (Forest)learner, features);
                break;
        }
    }

    public static ILearner Read(ModelReader reader, ColumnBinding[] features, LabelSet labels, TrainingRows rows)
    {
        LearnerKind kind = reader.ReadEnum<LearnerKind>();
        if (kind == LearnerKind.Ridge)
            return ReadRidge(reader, features, labels, rows);
        Forest forest = ForestCodec.Read(reader, features, labels, rows);
        if (kind == LearnerKind.Forest)
            return forest;
        ModelReader.Require(
            forest.HasHeldOutPredictions || forest.Settings.IsForScoringOnly,
            "the forest of an ensemble has no out-of-bag leaves"
        );
        return new Ensemble(forest, reader.ReadBool() ? ReadRidge(reader, features, labels, rows) : null);
    }

    private static void WriteRidge(ModelWriter writer, RidgeLearner ridge, ColumnBinding[] features)
    {
        foreach (var (binding, table) in features.Zip(ridge.Model.Landmarks))
            ColumnCodec.WriteFeature(writer, binding, table);
        RidgeCodec.Write(writer, ridge);
    }

    private static RidgeLearner ReadRidge(
        ModelReader reader,
        ColumnBinding[] features,
        LabelSet labels,
        TrainingRows rows
    )
    {
        Feature[] landmarks = Array.ConvertAll(features, binding => ColumnCodec.ReadFeature(reader, binding));
        return RidgeCodec.Read(reader, landmarks, labels, rows.Weights);
    }
}
