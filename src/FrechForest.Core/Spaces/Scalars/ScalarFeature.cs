using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Scalars;

/// <summary>
/// Numbers, with NaN for missing. The Voronoi split of two numbers is a threshold halfway between them.
/// </summary>
internal sealed class ScalarFeature(double[] values) : Feature<double>(values)
{
    public override bool IsCheap => true;

    public override CoordinateSource CreateCoordinates() => ScalarCoordinates.Of(Items);

    public override Feature Over(IReadOnlyList<object> items) => new ScalarFeature(Unbox(items));

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        double first = Items[rows[0]],
            sum = 0,
            total = 0;
        foreach (int row in rows)
        {
            sum += weights[row] * (Items[row] - first);
            total += weights[row];
        }

        return first + (sum / total);
    }

    public override RandomCuts DrawCuts(int count, RandomStream random) => new UniformCuts(Items, count, random);

    public override Router CreateRouter() => new ScalarRouter(this);

    public override Query CreateQuery() => new ScalarQuery(Items);

    public override QueryBlock CreateBlock(double warpingSplitsPerRow) => new ScalarBlock(Items);

    private readonly struct Rule(double[] values, Threshold threshold) : ISideRule
    {
        public bool GoesRight(int position, int row) => threshold.IsPassedBy(values[row]);
    }

    private sealed class ScalarRouter(ScalarFeature feature) : Router
    {
        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        )
        {
            var threshold = new Threshold(
                feature.Representative(split.Left, centers),
                feature.Representative(split.Right, centers)
            );
            sides.Fill(rows, new Rule(feature.Items, threshold));
        }
    }

    private sealed class ScalarBlock(double[] representatives) : QueryBlock
    {
        private double[] _values = [];

        public override long BytesPerRow => sizeof(double);

        public override void Load(ReadOnlySpan<FeatureValue> rows)
        {
            if (_values.Length < rows.Length)
                _values = new double[rows.Length];
            for (int row = 0; row < rows.Length; row++)
                _values[row] = rows[row].As<double>();
        }

        public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
        {
            var threshold = new Threshold(representatives[split.Left], representatives[split.Right]);
            sides.Add(rows, new Rule(_values, threshold));
            return true;
        }
    }

    private sealed class ScalarQuery(double[] representatives) : Query<double>
    {
        private double _value;

        public override bool GoesRight(in Split split) =>
            new Threshold(representatives[split.Left], representatives[split.Right]).IsPassedBy(_value);

        protected override void LoadPresent(double item) => _value = item;
    }
}
