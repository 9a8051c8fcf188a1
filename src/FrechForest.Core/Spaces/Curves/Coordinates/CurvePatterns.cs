using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>The convolutions and pieces of one or more curves that lie on one grid.</summary>
internal sealed class CurvePatterns(int[] features, CurveSampler[] samplers, FilterBank[] banks)
    : CoordinateMap(features)
{
    private const int MostWidth = 10_240;
    private const int MostWidthOfChannels = 20_480;
    private const double ShareOfPieces = 0.5;

    // A short curve holds few patterns.
    private const int WidthPerValue = 64;
    private const int PooledRows = 256;
    private const int PooledFloats = 1 << 24;

    public override CoordinateRole Role => CoordinateRole.Pattern;

    public override int Width { get; } = banks.Sum(bank => bank.Width);

    public override bool RunsShareUnit => false;

    /// <summary>Null if the request leaves no room for a bank.</summary>
    public static CurvePatterns? Fit(int[] features, CoordinateRequest request)
    {
        CurveCoordinates[] sources = Array.ConvertAll(features, feature => (CurveCoordinates)request.Sources[feature]);
        CurveSampler[] samplers = Array.ConvertAll(sources, source => source.Sampler);
        long values = samplers.Sum(sampler => (long)sampler.Points * sampler.Channels);
        int most = values > samplers[0].Points ? MostWidthOfChannels : MostWidth;
        int width = (int)Math.Min(Math.Min((long)request.PatternWidth * features.Length, most), WidthPerValue * values);
        int pieceBanks = (int)(width * ShareOfPieces) / PieceBank.BankWidth;
        int convolutionBanks = (width - (pieceBanks * PieceBank.BankWidth)) / ConvolutionBank.BankWidth;
        if (convolutionBanks == 0)
            return null;

        RandomStream random = request.CreateRandom();
        int[] rows =
        [
            .. Enumerable
                .Range(0, sources[0].Curves.Length)
                .Where(row => sources.Any(source => source.Curves[row] is not null)),
        ];
        random.Shuffle(rows);
        int pooled = (int)
            Math.Clamp(PooledFloats / Signal.SizeFor(samplers[0].Points, values / samplers[0].Points), 4, PooledRows);
        var pool = new SignalPool([
            .. rows.Take(pooled)
                .Select(row =>
                {
                    var signal = new Signal(samplers);
                    signal.Load(Array.ConvertAll(sources, source => source.Curves[row]));
                    return signal;
                }),
        ]);
        FilterBank[] banks =
        [
            .. Enumerable
                .Range(0, convolutionBanks)
                .Select(i => ConvolutionBank.Fit(i, convolutionBanks, pool, random)),
            .. Enumerable.Range(0, pieceBanks).Select(i => PieceBank.Fit(i, pieceBanks, pool, random)),
        ];
        return new CurvePatterns(features, samplers, banks);
    }

    public static CurvePatterns Load(ModelReader reader, CoordinateSource[] sources)
    {
        int[] features = reader.ReadIntegers(0, sources.Length - 1, "a feature");
        ModelReader.Require(
            features.Length > 0 && features.All(feature => sources[feature] is CurveCoordinates),
            "a pattern reads no curve"
        );
        CurveSampler[] samplers = Array.ConvertAll(features, feature =>
            CurveSampler.Load(reader, ((CurveCoordinates)sources[feature]).Channels)
        );
        int points = samplers[0].Points;
        int channels = samplers.Sum(sampler => sampler.Channels);
        ModelReader.Require(
            samplers.All(sampler => sampler.Points == points),
            "the curves of a pattern differ in length"
        );
        reader.Reserve(Signal.SizeFor(points, channels));
        FilterBank[] banks = reader.ReadList<FilterBank>(() =>
        {
            var footprint = Footprint.Load(reader, points, channels);
            return reader.ReadBool() ? PieceBank.Load(reader, footprint) : ConvolutionBank.Load(reader, footprint);
        });
        return new CurvePatterns(features, samplers, banks);
    }

    public override CoordinateWriter CreateWriter()
    {
        var (signal, scratch, curves) = (new Signal(samplers), new FilterScratch(), new Curve?[Features.Length]);
        return (row, coordinates) =>
        {
            for (int i = 0; i < curves.Length; i++)
                curves[i] = row[Features[i]].As<Curve>();
            signal.Load(curves);
            foreach (FilterBank bank in banks)
            {
                if (signal.Has(bank.Footprint.Channels))
                    bank.Write(signal, scratch, coordinates);
                else
                    coordinates[..bank.Width].Fill(float.NaN);
                coordinates = coordinates[bank.Width..];
            }

            return 0;
        };
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteInteger((int)CurveCoordinates.MapKind.Patterns);
        writer.WriteIntegers(Features);
        foreach (CurveSampler sampler in samplers)
            sampler.Save(writer);
        writer.WriteList(banks, bank =>
        {
            bank.Footprint.Save(writer);
            writer.WriteBool(bank is PieceBank);
            bank.Save(writer);
        });
    }
}

/// <summary>Some training rows, from which pieces and thresholds are drawn.</summary>
internal sealed class SignalPool(Signal[] signals)
{
    public Signal Any => signals[0];

    /// <summary>A random row that has the footprint's channels; null if none has.</summary>
    public Signal? Draw(Footprint footprint, RandomStream random)
    {
        int start = random.Next(signals.Length);
        for (int step = 0; step < signals.Length; step++)
        {
            Signal signal = signals[(start + step) % signals.Length];
            if (signal.Has(footprint.Channels))
                return signal;
        }

        return null;
    }
}
