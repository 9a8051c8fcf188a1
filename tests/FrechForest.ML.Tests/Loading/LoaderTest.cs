using System.Globalization;
using System.IO.Compression;
using System.Text;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Tests.Loading;

/// <summary>A scratch folder for each test, and short ways to load text and to compare the result.</summary>
public abstract class LoaderTest : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("frechforest-");

    protected LoaderTest() =>
        Context.Log += (_, entry) =>
        {
            if (entry.Kind == ChannelMessageKind.Warning)
                Warnings.Add(entry.RawMessage);
        };

    protected MLContext Context { get; } = new(seed: 1);

    protected List<string> Warnings { get; } = [];

    protected string FilePath => Path.Combine(_folder.FullName, "table.csv");

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Write(byte[] bytes)
    {
        File.WriteAllBytes(FilePath, bytes);
        return FilePath;
    }

    protected string Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    protected IDataView Load(string text, CurveLoaderOptions? options = null) =>
        Context.Data.LoadCurvesFromTextFile(Write(text), "id", "t", options);

    protected IDataView Ts(string text, CurveLoaderOptions? options = null) =>
        Context.Data.LoadCurvesFromTsFile(Write(text), options);

    protected static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>Checks that one warning was logged since the last check, and that it has these words.</summary>
    protected void Warns(params string[] words)
    {
        var message = Assert.Single(Warnings);
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
        Warnings.Clear();
    }

    protected static void Refuses(Action load, params string[] words)
    {
        var message = Assert.Throws<InvalidDataException>(load).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    /// <summary>Every row as <c>name=value</c>: text in quotes, vectors in brackets, and a d after doubles.</summary>
    protected static string Show(IDataView data) =>
        string.Join(
            " / ",
            data.Preview(int.MaxValue)
                .RowView.Select(row => string.Join(' ', row.Values.Select(cell => $"{cell.Key}={Show(cell.Value)}")))
        );

    protected static string Show(IDataView data, string column) =>
        string.Join(
            " / ",
            data.Preview(int.MaxValue).ColumnView.Last(view => view.Column.Name == column).Values.Select(Show)
        );

    private static string Show(object? value) =>
        value switch
        {
            VBuffer<float> vector => Show(vector),
            VBuffer<double> vector => Show(vector),
            VBuffer<ReadOnlyMemory<char>> vector => Show(vector),
            ReadOnlyMemory<char> text => $"'{text}'",
            double number => number.ToString(CultureInfo.InvariantCulture) + "d",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static string Show<T>(VBuffer<T> vector) =>
        $"[{string.Join(' ', vector.DenseValues().Select(item => Show(item)))}]";
}
