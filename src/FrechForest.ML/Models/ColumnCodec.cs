using FrechForest.ML.Columns;
using FrechForest.ML.Kinds;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Saves and reads a binding with its objects.</summary>
internal static class ColumnCodec
{
    public static void Write(ModelWriter writer, ColumnBinding binding, int count, Func<int, object?> itemAt)
    {
        object?[] items = [.. Enumerable.Range(0, count).Select(itemAt)];
        binding.CheckSavable(items.OfType<object>());
        KindList.Save(writer, binding);
        binding.WriteObjects(writer, items);
    }

    public static void Write(ModelWriter writer, ColumnData column) =>
        Write(writer, column.Binding, column.Count, column.Item);

    public static ColumnData Read(ModelReader reader) => KindList.Load(reader).CreateData().ReadObjects(reader);

    /// <summary>Writes the objects that a learner keeps of a feature, and the way to compare them.</summary>
    public static void WriteFeature(ModelWriter writer, ColumnBinding binding, Feature feature)
    {
        object[] items = [.. Enumerable.Range(0, feature.Count).Select(feature.Item)];
        binding.CheckSavable(items);
        binding.WriteObjects(writer, items);
        feature.SaveParameters(writer);
    }

    public static Feature ReadFeature(ModelReader reader, ColumnBinding binding) =>
        binding.CreateData().ReadObjects(reader).LoadFeature(reader);
}
