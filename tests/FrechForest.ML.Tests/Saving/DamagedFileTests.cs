using System.IO.Compression;
using System.Reflection;
using FrechForest.ML.Transformers;
using FrechForest.Storage;

namespace FrechForest.ML.Tests.Saving;

public sealed class DamagedFileTests : ModelTest
{
    // ML.NET's own header comes first in the entry.
    private const int VersionOffset = 256,
        LengthOffset = 260;

    private readonly Table _data = Rows(count: 8);
    private readonly FrechetForestTransformer _model;
    private readonly byte[] _zip;

    public DamagedFileTests()
    {
        _model = Fit(_data, Options(Y, X).With(options => options.NumberOfTrees = 2));
        _zip = Save(_model);
    }

    [Theory]
    [InlineData(VersionOffset, 3, "format version 3, newer than the version 2 that this library reads. Upgrade")]
    [InlineData(VersionOffset, 0, "damaged: its format version is not valid")]
    [InlineData(LengthOffset, int.MaxValue, "damaged: a chunk has an impossible length")]
    [InlineData(LengthOffset, -5, "damaged: a chunk has an impossible length")]
    [InlineData(LengthOffset, 1 << 20, "damaged: it ends early")]
    [InlineData(LengthOffset + 40, 12345, "damaged: its checksum does not match")]
    public void TheCauseIsTheBaseExceptionOfWhatLoadThrowsAndIsLogged(int offset, int value, string cause)
    {
        byte[] zip = WithEntry(_zip, entry =>
            [.. entry[..offset], .. BitConverter.GetBytes(value), .. entry[(offset + 4)..]]
        );
        var log = new List<string>();
        Context.Log += (_, entry) => log.Add(entry.RawMessage);

        var thrown = Assert.Throws<TargetInvocationException>(() => Context.Model.Load(new MemoryStream(zip), out _));

        Assert.Contains(
            cause,
            Assert.IsType<InvalidDataException>(thrown.GetBaseException()).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(log, line => line.Contains(cause, StringComparison.Ordinal));
    }

    [Fact]
    public void EveryChangedByteOfTheEnvelopeIsRefused()
    {
        byte[] envelope = Envelope();
        Assert.All(envelope, (_, at) =>
            Refuses<InvalidDataException>(
                () => Read([.. envelope[..at], (byte)(envelope[at] ^ 0x10), .. envelope[(at + 1)..]]),
                "Fréchet model"
            )
        );
    }

    [Fact]
    public void EveryTruncationIsRefusedEvenUnderAValidChecksum()
    {
        byte[] envelope = Envelope(),
            payload = Payload.Of(_model);

        Assert.All(envelope, (_, length) =>
            Refuses<InvalidDataException>(() => Read(envelope[..length]), "ends early")
        );
        Assert.All(payload, (_, length) =>
            Refuses<InvalidDataException>(() => Payload.Load(payload[..length]), "damaged")
        );
        Refuses<InvalidDataException>(() => Payload.Load([.. payload, 0]), "data follows its end");
    }

    [Fact]
    public void ATruncatedZipIsRefusedByMLNet() =>
        Assert.All([0, 100, _zip.Length / 2, _zip.Length - 1], length =>
            Refuses<FormatException>(() => Load(_zip[..length]), "zip")
        );

    [Fact]
    public void ADamagedZipNeverScoresWrongly()
    {
        float[] expected = Floats(_model.Transform(_data));
        int refused = 0;
        for (int at = 0; at < _zip.Length; at += 5)
        {
            float[] scores = null;
            if (
                Record.Exception(() =>
                    scores = Floats(Load([.. _zip[..at], (byte)(_zip[at] ^ 4), .. _zip[(at + 1)..]]).Transform(_data))
                )
                is null
            )
                Assert.Equal(expected, scores);
            else
                refused++;
        }

        Assert.True(refused > _zip.Length / 20);
    }

    [Fact]
    public void DerivedMemoryHasOneBudgetThatGrowsWithThePayload()
    {
        var (small, large) = (new ModelReader([new byte[100]]), new ModelReader([new byte[1 << 20]]));
        small.Reserve(30_000_000);
        large.Reserve(60_000_000);

        Assert.Throws<InvalidDataException>(() => small.Reserve(30_000_000));
    }

    /// <summary>The count takes a few bytes of the file, so damage can make it anything.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task LoadingTakesNoMemoryForEachSlotOfASparseVector(bool isEnsemble)
    {
        Table data = Kind.Named("warping").Fill(Objects.SparseFeatureTests.Texts(12, slots: 1 << 20), "Y", Uniform(12));
        var options = Options(Label("warping"), FrechetColumn.Scalars("X"))
            .With(options => (options.NumberOfTrees, options.ComputeImportance) = (2, true));
        byte[] payload = Payload.Of(
            isEnsemble ? Learner.Trainer(Context, Learner.Ensemble, options).Fit(data) : Fit(data, options)
        );

        return Capped(megabytes: 2, () => Payload.Load(payload));
    }

    [Fact]
    public void AColumnWithNoNameIsRefused()
    {
        // The label's name: a length of 1 and the letter Y, each doubled by the zigzag code.
        byte[] payload = Payload.Of(_model),
            name = [2, 2 * 'Y', 1];
        int at = payload.AsSpan().IndexOf(name);

        Refuses<InvalidDataException>(
            () => Payload.Load([.. payload[..at], 0, .. payload[(at + name.Length)..]]),
            "a column has no name"
        );
    }

    [Fact]
    public void AModelOfManyChunksComesBack()
    {
        Table data = Rows(count: 3).Vectors("Y", Enumerable.Range(0, 3).Select(row => Uniform(100_000, row)));
        var model = Fit(data, Options(Label("vector"), X).With(options => options.NumberOfTrees = 1));

        Assert.True(Payload.Of(model).Length > 2 * ModelWriter.ChunkSize);
        Assert.Equal(Vectors(model.Transform(data)), Vectors(Reload(model).Transform(data)));
    }

    [Fact]
    public void ATrainingObjectIsStoredOnceHoweverManyTreesUseIt()
    {
        Table data = Rows(count: 30)
            .Vectors("X", Enumerable.Range(0, 30).Select(row => Kind.Floats(Uniform(2000, row))));
        Assert.InRange(
            Payload.Of(Fit(data, Options(Y, Feature("vector")).With(options => options.NumberOfTrees = 100))).Length,
            1,
            1.25 * 30 * 2000 * sizeof(float)
        );
    }

    private static FrechetTransformer Read(byte[] envelope) =>
        TransformerCodec.Read(new BinaryReader(new MemoryStream(envelope)));

    private static byte[] WithEntry(byte[] zip, Func<byte[], byte[]> change)
    {
        using var changed = new MemoryStream();
        changed.Write(zip);
        using (var archive = new ZipArchive(changed, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream entry = archive.Entries.Single(entry => entry.Name == "Model.key").Open();
            var bytes = new byte[entry.Length];
            entry.ReadExactly(bytes);
            entry.Position = 0;
            entry.Write(change(bytes));
        }

        return changed.ToArray();
    }

    private byte[] Envelope()
    {
        using var stream = new MemoryStream();
        TransformerCodec.Write(new BinaryWriter(stream), _model);
        return stream.ToArray();
    }
}
