using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds.Classes;
using Microsoft.ML;

namespace FrechForest.ML.Kinds;

/// <summary>
/// Binds a label as its catalog reads it: a class for the classifiers, and any other kind for regression.
/// </summary>
internal static class LabelBinder
{
    public static ColumnBinding ForRegression(FrechetColumn label, InputSchema schema)
    {
        ColumnBinding binding = label.Bind(schema)[0];
        if (binding.WhyNotALabel is { } reason)
            throw InputSchema.Mismatch($"The label '{label.Name}' {reason}.");
        binding.PrepareAsLabel(schema);
        return binding;
    }

    public static ColumnBinding Bind(TaskKind task, FrechetColumn label, DataViewSchema input)
    {
        var schema = new InputSchema(input);
        if (task == TaskKind.Regression)
            return ForRegression(label, schema);
        RequireClass(task, label, schema);
        return ClassBinding.For(input[label.Name]);
    }

    /// <summary>The columns that an estimator promises for the label, before it has seen data.</summary>
    public static IEnumerable<SchemaShape.Column> ScoreShapes(
        TaskKind task,
        FrechetColumn label,
        SchemaShape input,
        FrechetOutputOptions outputs
    )
    {
        var schema = new InputSchema(input);
        if (task == TaskKind.Regression)
        {
            ColumnBinding binding = ForRegression(label, schema);
            binding.Output.Check(outputs);
            return binding.ScoreShapes(binding.Output.At(outputs.TimeColumnName, schema), outputs);
        }

        RequireClass(task, label, schema);
        return ClassShapes.Of(input.Last(column => column.Name == label.Name), outputs);
    }

    private static void RequireClass(TaskKind task, FrechetColumn label, InputSchema schema)
    {
        ClassBinding.Require(schema.Find(label.Name), task == TaskKind.Binary);
        if (!label.MayBeClass)
            throw InputSchema.Mismatch($"The label '{label.Name}' of a classifier must be FrechetColumn.Category.");
    }
}
