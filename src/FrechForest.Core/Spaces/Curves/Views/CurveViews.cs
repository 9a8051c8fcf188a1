using FrechForest.Runtime;
using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>
/// The ways to compare curves of one <see cref="CurveEmbedding"/>, and how often each is drawn. A view is the
/// complement of an index into <see cref="Elastic"/>, or a packed <see cref="Window"/>. Saved models depend on what a
/// view means, but not on how views are drawn.
/// </summary>
internal sealed class CurveViews
{
    private const int LongestShortCurve = 32;

    // A draw picks one entry. Long curves have more shape, so they lean less on plain values.
    private static readonly Family[] ShortMix = Mix(values: 6, levelFree: 4, slopes: 2, summaries: 2, elastic: 2);
    private static readonly Family[] LongMix = Mix(values: 4, levelFree: 3, slopes: 3, summaries: 4, elastic: 4);

    private readonly CurveEmbedding _embedding;
    private readonly Family[] _mix;

    public CurveViews(CurveEmbedding embedding)
    {
        bool isShort = embedding.Grid.Length <= LongestShortCurve;
        (_embedding, _mix) = (embedding, isShort ? ShortMix : LongMix);
        var rule = new ElasticRule(PathCost.Sum, Band: Math.Max(1, embedding.ElasticValues.Points / (isShort ? 8 : 4)));

        // A few slopes have too little shape to be worth warping.
        Elastic = isShort
            ? [(rule, embedding.ElasticValues)]
            : [(rule, embedding.ElasticValues), (rule, embedding.ElasticSlopes)];
    }

    private enum Family
    {
        Values,
        LevelFree,
        Slopes,
        Summaries,
        Elastic,
    }

    public (ElasticRule Rule, SeriesLayout Layout)[] Elastic { get; }

    /// <summary>The chance that a draw gives one particular elastic view.</summary>
    public double ShareOfEachElastic =>
        (double)_mix.Count(family => family == Family.Elastic) / _mix.Length / Elastic.Length;

    public long Whole => Pack(new Window(0, _embedding.Width));

    public static Window Unpack(long view) => new((int)(view >> 32), (int)((uint)view >> 1), (view & 1) != 0);

    public long Draw(RandomStream random)
    {
        Family family = _mix[random.Next(_mix.Length)];
        if (family == Family.Elastic)
            return ~random.Next(Elastic.Length);
        CurveAspect aspect =
            family == Family.Summaries ? CurveAspect.ValueQuantiles + random.Next(4)
            : family == Family.Slopes ? CurveAspect.Slopes
            : CurveAspect.Values;
        Window run = _embedding.Run(random.Next(_embedding.Tracks), aspect);

        // Where there are many points, or each is a summary already, short windows are the more telling.
        double share = random.NextDouble();
        share *= run.Length > LongestShortCurve || family == Family.Summaries ? share : 1;
        int shortest = family == Family.LevelFree && run.Length > 1 ? 2 : 1;
        int length = shortest + (int)(share * (run.Length - shortest + 1));

        // A window that would overhang is pushed back in, so the ends are seen as often as the middle.
        int offset = Math.Clamp(random.Next(run.Length + length - 1) - length + 1, 0, run.Length - length);
        return Pack(new Window(run.Start + offset, length, IgnoresLevel: shortest == 2));
    }

    /// <summary>The same draw, with all the values of a track, unwarped, in the place of an elastic view.</summary>
    public long DrawRigid(RandomStream random) =>
        Draw(random) is >= 0 and long view
            ? view
            : Pack(_embedding.Run(random.Next(_embedding.Tracks), CurveAspect.Values));

    public bool IsValid(long view) => view < 0 ? ~view < Elastic.Length : view == Whole || Locate(view) is not null;

    /// <summary>The points of the grid that a view looks at; null if it is not tied to certain times.</summary>
    public Range? TimeSpanOf(long view) =>
        Locate(view) is { Aspect: <= CurveAspect.Slopes } place && place.Track < _embedding.Dimensions
            ? place.Offset..(place.Offset + Unpack(view).Length)
            : null;

    public string Describe(long view)
    {
        if (Locate(view) is not var (track, aspect, first))
            return view == ~0 ? "elastic"
                : view == ~1 ? "elastic, on the slope"
                : "whole curve";
        int last = first + Unpack(view).Length - 1;
        double step = 1.0 / Math.Max(1, _embedding.Run(track, aspect).Length - 1);
        string when =
            track < _embedding.Dimensions
                ? FormattableString.Invariant($"from {_embedding.Grid[first]:G7} to {_embedding.Grid[last]:G7}")
                : FormattableString.Invariant($"from {first * step:0%} to {last * step:0%} of its span");
        string what = aspect switch
        {
            CurveAspect.Values => Unpack(view).IgnoresLevel ? $"shape {when}" : $"values {when}",
            CurveAspect.Slopes => $"slope {when}",
            CurveAspect.ValueQuantiles => "distribution of values",
            CurveAspect.SlopeQuantiles => "distribution of slopes",
            CurveAspect.CurvatureQuantiles => "distribution of curvature",
            _ => "change over time lags",
        };
        return _embedding.Dimensions == 1
            ? what
            : FormattableString.Invariant($"dimension {track % _embedding.Dimensions}: {what}");
    }

    private static Family[] Mix(int values, int levelFree, int slopes, int summaries, int elastic) =>
        [
            .. new[] { values, levelFree, slopes, summaries, elastic }.SelectMany(
                (count, family) => Enumerable.Repeat((Family)family, count)
            ),
        ];

    private static long Pack(Window window) =>
        ((long)window.Start << 32) | ((long)window.Length << 1) | (window.IgnoresLevel ? 1L : 0);

    /// <summary>Where a window begins, if it lies within one run.</summary>
    private (int Track, CurveAspect Aspect, int Offset)? Locate(long view) =>
        view > 0
        && _embedding.Locate(Unpack(view).Start) is { } place
        && Unpack(view).Length is > 0 and int length
        && length <= _embedding.Run(place.Track, place.Aspect).Length - place.Offset
            ? place
            : null;
}
