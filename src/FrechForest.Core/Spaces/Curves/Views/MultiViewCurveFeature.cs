using FrechForest.Runtime;
using FrechForest.Spaces.Curves.Coordinates;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>
/// The default for feature curves: each candidate split compares them in a way of its own, drawn from
/// <see cref="CurveViews"/>.
/// </summary>
internal sealed class MultiViewCurveFeature(CurveEmbedding embedding, Curve?[] curves)
    : EmbeddedFeature<Curve>(curves, Curve.Equality)
{
    private const int MostCandidates = 48;

    private readonly CurveViews _views = new(embedding);
    private ElasticView[]? _elastic;

    /// <summary>A longer curve has more places to look.</summary>
    public override int DefaultCandidates =>
        embedding.Grid.Length * embedding.Dimensions is var values && values < 36
            ? (int)Math.Round(Math.Sqrt(values))
            : Math.Min(values / 6, MostCandidates);

    public override bool HasWarpingViews => true;

    public override long WholeView => _views.Whole;

    public override double[] Times => embedding.Grid;

    protected override int Width => embedding.Width;

    private ElasticView[] Elastic =>
        _elastic ??= Array.ConvertAll(_views.Elastic, view => new ElasticView(view.Rule, view.Layout, Points, Items));

    public static MultiViewCurveFeature Fit(Curve?[] curves, int dimensions) =>
        new(CurveEmbedding.Fit([.. curves.OfType<Curve>()], dimensions), curves);

    public static MultiViewCurveFeature Load(ModelReader reader, Curve[] curves, int dimensions)
    {
        var embedding = CurveEmbedding.Load(reader, dimensions);
        reader.Reserve((embedding.Width + (long)Window.Padding) * (curves.Length + 1));
        return new MultiViewCurveFeature(embedding, curves);
    }

    public override CoordinateSource CreateCoordinates() => new CurveCoordinates(Items, embedding.Dimensions);

    public override Feature Over(IReadOnlyList<object> items) => new MultiViewCurveFeature(embedding, Unbox(items));

    public override void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers)
    {
        base.Prepare(budget, candidatesPerRow, workers);
        foreach (ElasticView view in candidatesPerRow > 0 ? Elastic : [])
            view.Metric.Prepare(budget, candidatesPerRow * _views.ShareOfEachElastic, workers);
    }

    public override long DrawView(RandomStream random) => _views.Draw(random);

    public override long DrawRigidView(RandomStream random) => _views.DrawRigid(random);

    public override bool IsWarping(long view) => view < 0;

    public override bool IsValidView(long view) => _views.IsValid(view);

    public override string DescribeView(long view) => _views.Describe(view);

    public override Range? TimeSpanOf(long view) => _views.TimeSpanOf(view);

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return GridCurveFeature.MeanOnGrid(embedding.Grid, chosen, shares);
    }

    public override Router CreateRouter() => new ViewRouter(this);

    public override Query CreateQuery() => new CurveQuery(embedding, Points, Elastic);

    public override QueryBlock CreateBlock(double warpingSplitsPerRow) =>
        new CurveBlock(embedding, Points, Elastic, distancesPerRow: 2 * warpingSplitsPerRow / Elastic.Length);

    public override void SaveParameters(ModelWriter writer) => embedding.Save(writer);

    protected override void Embed(Curve item, Span<float> coordinates) => embedding.Embed(item, coordinates);

    private sealed class ViewRouter(MultiViewCurveFeature feature) : Router
    {
        private readonly WindowRouter _windows = new(feature);
        private readonly Router?[] _elastic = new Router?[feature._views.Elastic.Length];

        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        )
        {
            if (split.View < 0)
                (_elastic[~split.View] ??= CreateRouter(feature.Elastic[~split.View])).Route(
                    split,
                    centers,
                    rows,
                    sides
                );
            else
                _windows.Route(CurveViews.Unpack(split.View), split, centers, rows, sides);
        }

        private VoronoiRouter<float[]> CreateRouter(ElasticView view) =>
            new(view.Metric, center => view.SeriesOf(feature.Embed((Curve)center)));
    }
}
