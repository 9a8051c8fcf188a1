using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Categories;

/// <summary>
/// Levels. Under the discrete distance every other level ties and goes left: that is view 0. Peeling off one level at a
/// time makes deep, weak trees, so a positive view is a hash seed that deals the other levels to both sides. With many
/// levels no random deal is a good one, and a third of the candidates compare levels by their <see cref="LevelMeans"/>
/// instead.
/// </summary>
internal sealed class CategoryFeature : Feature<Level>
{
    private const long ByMeans = -1;

    // Up to here a tree finds each level's effect by chance.
    private const int FewLevels = 8;

    private readonly int[] _numbers;
    private int[][]? _rowsByLevel;

    /// <param name="levels">The level of each row.</param>
    /// <param name="levelCount">The number of levels in training.</param>
    public CategoryFeature(Level?[] levels, int levelCount)
        : base(levels)
    {
        LevelCount = levelCount;
        _numbers = Array.ConvertAll(levels, level => level?.Number ?? Identities.Missing);
    }

    public int LevelCount { get; }

    /// <summary>Means add to the random deals, which still find effects that depend on other features.</summary>
    public override int DefaultCandidates => LearnsFromLabels ? 2 * base.DefaultCandidates : base.DefaultCandidates;

    public override bool IsCheap => true;

    public override bool HasCenters => false;

    public override bool LearnsFromLabels => LevelCount > FewLevels;

    private int[][] RowsByLevel => _rowsByLevel ??= GroupRows();

    public override CoordinateSource CreateCoordinates() => new CategoryCoordinates(LevelCount);

    public override Feature Over(IReadOnlyList<object> items) => new CategoryFeature(Unbox(items), LevelCount);

    public override long DrawView(RandomStream random) =>
        LearnsFromLabels && random.Next(3) == 0 ? ByMeans : random.Next(2) * (1L + random.Next(int.MaxValue));

    public override bool IsValidView(long view) => view >= ByMeans;

    public override string DescribeView(long view) =>
        view switch
        {
            ByMeans => "other levels follow the nearer mean label",
            0 => "other levels go left",
            _ => "other levels are dealt at random",
        };

    public override object Center(ReadOnlySpan<int> rows, double[] weights) => throw new NotSupportedException();

    public override Router CreateRouter() => new LevelRouter(this);

    public override Query CreateQuery() => new LevelQuery(this);

    private int[][] GroupRows()
    {
        ILookup<int, int> rows = Enumerable.Range(0, Count).ToLookup(row => _numbers[row]);
        return [.. Enumerable.Range(0, LevelCount).Select(level => rows[level].ToArray())];
    }

    /// <summary>A split as a finished tree applies it.</summary>
    private readonly struct Sides(Level left, Level right, long view)
    {
        private readonly LevelMeans? _means = left.Means;
        private readonly int _left = left.Number;
        private readonly int _right = right.Number;

        public bool IsOnRight(int level) =>
            _means is null
                ? level != _left && (level == _right || (view != 0 && IsDealtRight(level)))
                : _means.IsNearerRight(_means[level], _left, _right);

        private bool IsDealtRight(int level) => (long)RandomStream.Mix(((ulong)view << 32) + (ulong)level) < 0;
    }

    private readonly struct ByLevel(int[] levels, Sides sides) : ISideRule
    {
        public bool GoesRight(int position, int row) => sides.IsOnRight(levels[row]);
    }

    /// <summary>Without means, every row ties.</summary>
    private readonly struct ByStandIn(LevelEncoder encoder, LevelMeans? means, int left, int right) : ISideRule
    {
        public bool GoesRight(int position, int row) =>
            means is not null && means.IsNearerRight(encoder.StandIn(row), left, right);
    }

    private sealed class LevelRouter(CategoryFeature feature) : Router
    {
        private LevelEncoder? _encoder;
        private LevelMeans? _means;

        public override void BeginTree(TreeSample sample, RandomStream random) =>
            _means = (_encoder ??= new LevelEncoder(feature.RowsByLevel, feature.Count)).Learn(sample, random);

        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        )
        {
            Level left = feature.Representative(split.Left, centers);
            Level right = feature.Representative(split.Right, centers);
            bool isCandidate = split.View == ByMeans && left.Means is null;
            if (isCandidate)
                sides.Fill(rows, new ByStandIn(_encoder!, _means, left.Number, right.Number));
            else
                sides.Fill(rows, new ByLevel(feature._numbers, new Sides(left, right, split.View)));
        }

        public override Split Keep(in Split split, List<object> centers)
        {
            if (split.View != ByMeans)
                return split;

            // With no means the split can only have won by setting the missing rows apart.
            if (_means is null)
                return split with { View = 0, Right = split.Left };
            centers.Add(new Level(feature._numbers[split.Left], _means));
            return split with { Left = ~(centers.Count - 1) };
        }
    }

    private sealed class LevelQuery(CategoryFeature feature) : Query<Level>
    {
        private readonly Level?[] _representatives = feature.Items;
        private int _level;

        public override bool GoesRight(in Split split) =>
            new Sides(_representatives[split.Left]!, _representatives[split.Right]!, split.View).IsOnRight(_level);

        protected override void LoadPresent(Level item) => _level = item.Number;
    }
}
