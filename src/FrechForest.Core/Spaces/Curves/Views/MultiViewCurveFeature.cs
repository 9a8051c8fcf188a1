using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces;

internal sealed class MultiViewCurveFeature(CurveEmbedding embedding, Curve?[] curves) : EmbeddedFeature<Curve>(curves, Curve.Equality)
{
    private ElasticMetric[]? _elastic;
    private readonly double[] _cum = Cum();
    private static double[] Cum() { double[] w = [Knobs.WValue, Knobs.WLevel, Knobs.WSlope, Knobs.WSummary, Knobs.WElastic]; double t = w.Sum(), s = 0; return [.. w.Select(x => (s += x) / t)]; }

    public override int DefaultCandidates => Math.Max(1, (int)Math.Round(Knobs.Cand * Math.Sqrt(embedding.Length * embedding.Dimensions)));
    public override long WholeView => Pack(0, embedding.Width, false);
    protected override int Width => embedding.Width;
    private ElasticMetric[] Elastic => _elastic ??= MakeElastic();

    public static MultiViewCurveFeature Fit(Curve?[] curves, int dimensions) => new(CurveEmbedding.Fit([.. curves.OfType<Curve>()], dimensions), curves);
    public override Feature Over(IReadOnlyList<object> items) => new MultiViewCurveFeature(embedding, Unbox(items));
    public override void SaveParameters(ModelWriter writer) => embedding.Save(writer);
    public override bool IsValidView(long view) => true;

    public double[] Grid => embedding.Grid;
    public Range? TimeSpanOf(long view) { var w = Unpack(view); int o = w.Start % embedding.TrackWidth; return view < 0 || view == WholeView || o >= 2 * embedding.Length ? null : (o % embedding.Length)..((o % embedding.Length) + w.Length); }

    private ElasticMetric[] MakeElastic()
    {
        int e = embedding.ElasticLength, d = embedding.Dimensions;
        SeriesLayout v = new(d, embedding.ElasticStart, e), s = new(d, embedding.ElasticStart + (e * d), e);
        int B(double f) => Math.Max(1, (int)Math.Round(f * e));
        const PathCost L1 = PathCost.Sum, L2 = PathCost.SumOfSquares;
        float step = 3f / e * (float)Knobs.A;
        (ElasticRule, SeriesLayout)[] rules = Knobs.Rules switch
        {
            0 => [(new(L1, B(0.1)), v), (new(L1, B(0.1)), s)],
            1 => [(new(L2, B(0.1)), v), (new(L2, B(0.1)), s)],
            2 => [(new(L1, B(0.2)), v), (new(L1, B(0.2)), s), (new(L2, B(0.04)), v), (new(L2, B(0.04)), s)],
            3 => [(new(L1, B(0.2), step), v), (new(L1, B(0.2), step), s)],
            4 => [(new(L1, B(0.25)), s), (new(L1, B(0.05)), s), (new(L1, B(0.1)), v)],
            _ => [(new(L1, B(0.25)), v), (new(L1, B(0.25)), s)],
        };
        return [.. rules.Select(r => new ElasticMetric(r.Item1, r.Item2, Points))];
    }

    public override void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers)
    {
        base.Prepare(budget, candidatesPerRow, workers);
        foreach (ElasticMetric metric in Elastic)
            metric.Prepare(budget, candidatesPerRow * (1 - _cum[3]) / Elastic.Length, workers);
    }

    private static long Pack(int start, int length, bool level) => ((long)start << 32) | ((long)length << 1) | (level ? 1L : 0);
    private static Window Unpack(long view) => new((int)(view >> 32), (int)((uint)view >> 1), (view & 1) != 0);

    public override long DrawView(RandomStream random)
    {
        double u = random.NextDouble();
        if (u >= _cum[3]) return ~random.Next(Elastic.Length);
        int start = random.Next(embedding.Tracks) * embedding.TrackWidth, g = embedding.Length;
        bool level = u >= _cum[0] && u < _cum[1] && g > 1;
        if (u >= _cum[2]) { start += (2 * g) + (random.Next(4) * embedding.Quantiles); g = embedding.Quantiles; }
        else if (u >= _cum[1]) start += g;
        double r = random.NextDouble(), f = Knobs.LenPow == 1 ? r : Knobs.LenPow == 2 ? r * r : r * r * r;
        int min = level ? 2 : 1, length = min + (int)(f * (g - min + 1));
        if (Knobs.B == 1) { int first = Math.Clamp(random.Next(g + length - 1) - length + 1, 0, g - length); return Pack(start + first, length, level); }
        return Pack(start + random.Next(g - length + 1), length, level);
    }

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return GridCurveFeature.MeanOnGrid(embedding.Grid, chosen, shares);
    }

    public override Router CreateRouter() => new ViewRouter(this);
    public override Probe CreateProbe() => new ViewProbe(this);
    protected override void Embed(Curve item, Span<float> coordinates) => embedding.Embed(item, coordinates);

    private sealed class ViewRouter(MultiViewCurveFeature feature) : Router
    {
        private readonly WindowRouter _windows = new(feature);
        private readonly VoronoiRouter<float[]>[] _elastic = [.. feature.Elastic.Select(metric => new VoronoiRouter<float[]>(metric, center => feature.Embed((Curve)center)))];

        public override void Route(in Split split, IReadOnlyList<object> centers, ReadOnlySpan<int> rows, Partition sides)
        {
            if (split.View < 0) _elastic[~split.View].Route(split, centers, rows, sides);
            else _windows.Route(Unpack(split.View), split, centers, rows, sides);
        }
    }

    private sealed class ViewProbe(MultiViewCurveFeature feature) : Probe<Curve>
    {
        private readonly float[]?[] _points = feature.Points;
        private readonly float[] _point = new float[feature.Width + Window.Padding];
        private readonly DistanceMemo<float[]>[] _elastic = [.. feature.Elastic.Select(metric => metric.CreateMemo())];

        public override bool GoesRight(in Split split) => split.View < 0 ? _elastic[~split.View].GoesRight(split) : Unpack(split.View).GoesRight(_point, _points[split.Left]!, _points[split.Right]!);

        protected override void LoadPresent(Curve item)
        {
            feature.Embed(item, _point);
            foreach (var memo in _elastic) memo.Load(_point);
        }
    }
}
