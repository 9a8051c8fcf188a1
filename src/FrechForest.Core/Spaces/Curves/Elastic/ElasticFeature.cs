using FrechForest.Runtime;
using FrechForest.Spaces.Curves.Coordinates;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>Feature curves under one elastic distance, compared at their own points.</summary>
internal sealed class ElasticFeature : Feature<Curve>
{
    private readonly ElasticSpace _space;
    private readonly Frame _frame;
    private readonly ElasticMetric _metric;

    private ElasticFeature(ElasticSpace space, Frame frame, Curve?[] curves)
        : base(curves, Curve.Equality)
    {
        (_space, _frame) = (space, frame);
        float[]?[] table = Array.ConvertAll(curves, curve => curve is null ? null : ToSeries(curve));
        _metric = new ElasticMetric(space.Rule, new SeriesLayout(frame.Origin.Length), table);
    }

    public override int DefaultCandidates => 5;

    public static ElasticFeature Fit(ElasticSpace space, Curve?[] curves, int dimensions)
    {
        Curve[] present = [.. curves.OfType<Curve>()];
        double[][] sample =
        [
            .. present.Where((_, i) => i % (1 + (present.Length / 256)) == 0).Select(curve => Points(space, curve)),
        ];
        return new ElasticFeature(space, Frame.Fit(sample, Channels(space, dimensions)), curves);
    }

    public static ElasticFeature Load(ModelReader reader, ElasticSpace space, Curve[] curves, int dimensions) =>
        new(space, Frame.Load(reader, Channels(space, dimensions)), curves);

    public override CoordinateSource CreateCoordinates() =>
        new CurveCoordinates(Items, _frame.Origin.Length - (_space.TimeScale > 0 ? 1 : 0));

    public override Feature Over(IReadOnlyList<object> items) => new ElasticFeature(_space, _frame, Unbox(items));

    public override void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers) =>
        _metric.Prepare(budget, candidatesPerRow, workers);

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return ElasticAverager.OfThread.RoughMean(_space, chosen, shares);
    }

    public override Router CreateRouter() => new VoronoiRouter<float[]>(_metric, center => ToSeries((Curve)center));

    public override Query CreateQuery() => new MemoQuery<Curve, float[]>(_metric.CreateMemo(), ToSeries);

    public override void SaveParameters(ModelWriter writer) => _frame.Save(writer);

    /// <summary>Scaled time is one more channel, after the values.</summary>
    private static int Channels(ElasticSpace space, int dimensions) =>
        space.TimeScale > 0 ? dimensions + 1 : dimensions;

    private static double[] Points(ElasticSpace space, Curve curve)
    {
        int channels = Channels(space, curve.Dimensions);
        if (channels == curve.Dimensions)
            return curve.ValueArray;
        var points = new double[curve.Count * channels];
        for (int point = 0; point < curve.Count; point++)
        {
            for (int dimension = 0; dimension < curve.Dimensions; dimension++)
                points[(point * channels) + dimension] = curve.ValueArray[(point * curve.Dimensions) + dimension];
            points[(point * channels) + curve.Dimensions] = curve.TimeArray[point] * space.TimeScale;
        }

        return points;
    }

    private float[] ToSeries(Curve curve)
    {
        double[] points = Points(_space, curve);
        var series = new float[points.Length];
        for (
            int i = 0, channel = 0;
            i < series.Length;
            i++, channel = channel + 1 == _frame.Origin.Length ? 0 : channel + 1
        )
            series[i] = (float)_frame.Place(points[i], channel);
        return series;
    }
}
