using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>
/// A curve as its values, its slopes, some summaries, and the patterns that occur in it. Curves that lie on one grid
/// are taken as channels of one signal, and share their patterns.
/// </summary>
internal sealed class CurveCoordinates(Curve?[] curves, int channels) : CoordinateSource
{
    private const int MostPlainPoints = 256;
    private const int MostSlopes = 64;
    private const int FewestPointsOfAShape = 6;
    private const int FramedCurves = 256;

    // Curves whose mean span is below this share of the grid's are also stretched over it.
    private const double FullSpanShare = 0.8;

    private CurveSampler? _sampler;

    /// <summary>The numbers are part of the model format.</summary>
    internal enum MapKind
    {
        Values = 0,
        Slopes = 1,
        Summaries = 2,
        Span = 3,
        Patterns = 4,
    }

    public Curve?[] Curves => curves;

    public int Channels => channels;

    /// <summary>The finest sampler, which stretches curves if their spans differ much.</summary>
    public CurveSampler Sampler => _sampler ??= FitSampler();

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        if (Array.TrueForAll(curves, curve => curve is null))
            yield break;
        int feature = request.Feature;
        int points = Math.Clamp(request.PlainWidth / channels, 2, MostPlainPoints);
        yield return new CurveValues(feature, Sampler.Coarsened(points) with { Stretches = false });
        if (Sampler.Stretches)
        {
            yield return new CurveValues(feature, Sampler.Coarsened(points));
            yield return new CurveSpan(
                feature,
                new Frame([Sampler.Grid[0]], 1 / Math.Max(Sampler.Grid[^1] - Sampler.Grid[0], 1e-290))
            );
        }

        if (Sampler.Points < FewestPointsOfAShape)
            yield break;
        if (request.PlainWidth >= channels * CurveSummaries.WidthPerChannel)
        {
            yield return new CurveSlopes(feature, Sampler.Coarsened(Math.Min(points, MostSlopes)));
            yield return new CurveSummaries(feature, Sampler);
        }

        // The first feature on a grid fits the patterns for all.
        if (Enumerable.Range(0, feature).Any(other => SharesGrid(request.Sources[other])))
            yield break;
        int[] joined =
        [
            .. Enumerable
                .Range(feature, request.Sources.Length - feature)
                .Where(other => SharesGrid(request.Sources[other])),
        ];
        if (CurvePatterns.Fit(joined, request) is { } patterns)
            yield return patterns;
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources) =>
        reader.ReadEnum<MapKind>() switch
        {
            MapKind.Values => new CurveValues(feature, CurveSampler.Load(reader, channels)),
            MapKind.Slopes => new CurveSlopes(feature, CurveSampler.Load(reader, channels)),
            MapKind.Summaries => new CurveSummaries(feature, CurveSampler.Load(reader, channels)),
            MapKind.Span => new CurveSpan(feature, Frame.Load(reader, 1)),
            _ => CurvePatterns.Load(reader, sources),
        };

    private bool SharesGrid(CoordinateSource source) =>
        source is CurveCoordinates other
        && other.Sampler.Stretches == Sampler.Stretches
        && other.Sampler.Grid.AsSpan().SequenceEqual(Sampler.Grid);

    private CurveSampler FitSampler()
    {
        Curve[] present = [.. curves.OfType<Curve>()];
        double[] grid = TimeGrid.Fit(present, fewestIrregular: 8, CurveSampler.MostPoints).Times;
        double meanSpan = present.Sum(curve => curve.TimeArray[^1] - curve.TimeArray[0]) / present.Length;
        Curve[] some = [.. present.Where((_, i) => i % (1 + (present.Length / FramedCurves)) == 0)];
        Frame FrameOf(int channel) => Frame.Fit(Array.ConvertAll(some, curve => ValuesOf(curve, channel)), 1);
        return new CurveSampler(
            grid,
            Stretches: meanSpan < (FullSpanShare - 1e-6) * (grid[^1] - grid[0]),
            [.. Enumerable.Range(0, channels).Select(FrameOf)]
        );
    }

    private double[] ValuesOf(Curve curve, int channel) =>
        channels == 1
            ? curve.ValueArray
            : [.. Enumerable.Range(0, curve.Count).Select(point => curve.ValueArray[(point * channels) + channel])];
}
