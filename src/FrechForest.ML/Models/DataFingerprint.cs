using FrechForest.ML.Columns;
using FrechForest.ML.Kinds;
using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Hashes by which shards recognise each other's training data.</summary>
/// <param name="Columns">Of the bindings.</param>
/// <param name="Rows">Of the objects and the weights.</param>
internal sealed record DataFingerprint(string Columns, string Rows)
{
    public static DataFingerprint Of(TrainingTable table, Workers workers)
    {
        ColumnData[] columns = [table.Label, .. table.Features];
        string[] objects = workers.Map(columns.Length, column => ModelWriter.Hash(columns[column].WriteObjects));
        return new DataFingerprint(
            ModelWriter.Hash(writer => Array.ForEach(columns, column => KindList.Save(writer, column.Binding))),
            ModelWriter.Hash(writer =>
            {
                table.Rows.Save(writer);
                Array.ForEach(objects, writer.WriteText);
            })
        );
    }

    public static DataFingerprint Load(ModelReader reader) => new(reader.ReadText(), reader.ReadText());

    public void Save(ModelWriter writer)
    {
        writer.WriteText(Columns);
        writer.WriteText(Rows);
    }
}
