using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

/// <summary>
/// What the tests of trainers and models share. Unless a test says otherwise the feature is "X" and the label "Y".
/// </summary>
public abstract class ModelTest
{
    public static TheoryData<string> FeatureKinds => [.. Kind.All.Select(kind => kind.Name)];

    public static TheoryData<string> LabelKinds => [.. Kind.All.Where(kind => kind.IsLabel).Select(kind => kind.Name)];

    internal static FrechetColumn X => FrechetColumn.Scalar("X");

    internal static FrechetColumn Y => FrechetColumn.Scalar("Y");

    internal static FrechetColumn Noise => FrechetColumn.Scalar("Noise");

    internal MLContext Context { get; } = new(seed: 1);

    internal static double[] Uniform(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    /// <summary>X and Y are objects of the same number in each row, and Noise is unrelated.</summary>
    internal static Table Rows(string feature = "scalar", string label = "scalar", int count = 60, int seed = 1)
    {
        double[] us = Uniform(count, seed);
        return Kind.Named(label)
            .Fill(Kind.Named(feature).Fill(new Table(), "X", us), "Y", us)
            .Scalars("Noise", Uniform(count, seed + 1000));
    }

    internal static FrechetColumn Feature(string kind) => Kind.Named(kind).Column("X");

    internal static FrechetColumn Label(string kind) => Kind.Named(kind).Column("Y");

    internal static FrechetForestTrainer.Options Options(FrechetColumn label, params FrechetColumn[] features) =>
        new()
        {
            Label = label,
            Features = features,
            NumberOfTrees = 20,
            Seed = 1,
            NumberOfThreads = 1,
        };

    internal static float[] Floats(IDataView data, string column = "Score") => [.. data.GetColumn<float>(column)];

    internal static float[][] Vectors(IDataView data, string column = "Score") => [.. data.GetColumn<float[]>(column)];

    /// <summary>Each visible column's cells as text that keeps every digit, for comparing whole views.</summary>
    internal static Dictionary<string, string[]> Cells(
        IDataView data,
        int rows = 1000,
        Func<string, bool> wanted = null
    ) =>
        data.Preview(rows)
            .ColumnView.Where(column => !column.Column.IsHidden && wanted?.Invoke(column.Column.Name) != false)
            .ToDictionary(column => column.Column.Name, column => Array.ConvertAll(column.Values, Text));

    /// <summary>The columns that a transformer adds.</summary>
    internal static Dictionary<string, string[]> Scores(ITransformer model, IDataView data) =>
        Cells(model.Transform(data), wanted: name => data.Schema.GetColumnOrNull(name) is null);

    internal static TException Refuses<TException>(Func<object> action, params string[] phrases)
        where TException : Exception
    {
        TException refusal = Assert.ThrowsAny<TException>(action);
        Assert.All(phrases, phrase => Assert.Contains(phrase, refusal.Message, StringComparison.Ordinal));
        return refusal;
    }

    /// <summary>
    /// Runs an action on one thread, and fails if it allocates more than a cap in all, or never ends.
    /// </summary>
    internal static async Task Capped(int megabytes, Action action)
    {
        long allocated = await Task
            .Factory.StartNew(
                () =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    action();
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .WaitAsync(TimeSpan.FromMinutes(3));
        Assert.InRange(allocated >> 20, 0, megabytes);
    }

    internal FrechetForestTransformer Fit(IDataView data, FrechetForestTrainer.Options options) =>
        Context.Regression.Trainers.FrechetForest(options).Fit(data);

    internal FrechetForestTransformer Fit(IDataView data, FrechetColumn label, params FrechetColumn[] features) =>
        Fit(data, Options(label, features));

    internal byte[] Save(ITransformer model)
    {
        using var stream = new MemoryStream();
        Context.Model.Save(model, null, stream);
        return stream.ToArray();
    }

    internal static ITransformer Load(byte[] zip) => new MLContext().Model.Load(new MemoryStream(zip), out _);

    internal T Reload<T>(T model)
        where T : ITransformer => Assert.IsType<T>(Load(Save(model)));

    private static string Text(object cell) =>
        cell switch
        {
            VBuffer<float> floats => string.Join(' ', floats.DenseValues().Select(value => Text(value))),
            VBuffer<double> doubles => string.Join(' ', doubles.DenseValues().Select(value => Text(value))),
            VBuffer<int> integers => string.Join(' ', integers.DenseValues()),
            VBuffer<bool> flags => string.Join(' ', flags.DenseValues()),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };
}

internal static class OptionsExtensions
{
    public static T With<T>(this T options, Action<T> change)
        where T : FrechetTrainerOptions
    {
        change(options);
        return options;
    }
}
