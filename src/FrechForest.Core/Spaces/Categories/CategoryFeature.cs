using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Categories;

/// <summary>
/// Levels, numbered from 0, with NaN for missing. Under the discrete distance every other level ties and goes left:
/// that is view 0. Peeling off one level at a time makes deep, weak trees when there are many, so any other view is a
/// hash seed that deals the other levels to both sides.
/// </summary>
internal sealed class CategoryFeature(double[] levels) : Feature<double>(levels)
{
    public override bool IsCheap => true;

    public override bool HasCenters => false;

    public override Feature Over(IReadOnlyList<object> items) => new CategoryFeature(Unbox(items));

    public override long DrawView(RandomStream random) => random.Next(2) * (1L + random.Next(int.MaxValue));

    public override bool IsValidView(long view) => view >= 0;

    public override string DescribeView(long view) =>
        view == 0 ? "other levels go left" : "other levels are dealt at random";

    public override object Center(ReadOnlySpan<int> rows, double[] weights) => throw new NotSupportedException();

    public override Router CreateRouter() => new LevelRouter(Items);

    public override Query CreateQuery() => new LevelQuery(Items);

    private static bool IsOnRight(double level, double left, double right, long view) =>
        level != left && (level == right || (view != 0 && IsDealtRight(level, view)));

    private static bool IsDealtRight(double level, long seed) =>
        (long)RandomStream.Mix(((ulong)seed << 32) + (ulong)(long)level) < 0;

    private readonly struct Rule(double[] levels, double left, double right, long view) : ISideRule
    {
        public bool GoesRight(int position, int row) => IsOnRight(levels[row], left, right, view);
    }

    private sealed class LevelRouter(double[] levels) : Router
    {
        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        ) => sides.Fill(rows, new Rule(levels, levels[split.Left], levels[split.Right], split.View));
    }

    private sealed class LevelQuery(double[] levels) : Query<double>
    {
        private double _level;

        public override bool GoesRight(in Split split) =>
            IsOnRight(_level, levels[split.Left], levels[split.Right], split.View);

        protected override void LoadPresent(double item) => _level = item;
    }
}
