using FrechForest.Spaces;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>Saves and reads the distance of a curve column; null is the default one.</summary>
internal static class CurveSpaceCodec
{
    public static void Write(ModelWriter writer, CurveSpace? space)
    {
        writer.WriteBool(space is not null);
        if (space is not null)
            writer.WriteBool(space is ElasticSpace);
        if (space is ElasticSpace elastic)
        {
            writer.WriteInteger((int)elastic.Rule.Cost);
            writer.WriteDouble(elastic.TimeScale);
            writer.WriteInteger(elastic.Rule.Band);
        }
    }

    public static CurveSpace? Read(ModelReader reader)
    {
        if (!reader.ReadBool())
            return null;
        bool isElastic = reader.ReadBool();
        return isElastic
            ? new ElasticSpace(
                reader.ReadEnum<PathCost>(),
                reader.ReadDouble(0, Limits.Magnitude, "a time scale"),
                reader.ReadInteger(0, ElasticRule.NoBand, "a window")
            )
            : CurveSpace.Pointwise;
    }
}
