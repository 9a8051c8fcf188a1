using System.Text;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests;

/// <summary>A file in memory, for ML.NET's binary loader, which would keep a real one open.</summary>
internal sealed class Bytes(byte[] contents) : IMultiStreamSource
{
    public int Count => 1;

    public string GetPathOrNull(int index) => null;

    public Stream Open(int index) => new MemoryStream(contents);

    public TextReader OpenTextReader(int index) => new StreamReader(Open(index), Encoding.UTF8);
}
