using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Categories;

/// <summary>
/// Learns the <see cref="LevelMeans"/> of one tree after another, from the rows that the tree drew. A level's mean
/// would flatter those very rows, and make a meaningless category look telling. So they are dealt into folds, and while
/// the tree grows each stands at its level's mean over the other folds. One thread owns it.
/// </summary>
/// <param name="rowsByLevel">The training rows of each level.</param>
/// <param name="rowCount">The number of training rows.</param>
internal sealed class LevelEncoder(int[][] rowsByLevel, int rowCount)
{
    private const int Folds = 8;

    // A mean is shrunk as if its level also had this many rows of the average label. The folds choose among these.
    private static readonly double[] PriorRows = [0.25, 1, 4, 16, 64];

    private readonly double[] _foldWeights = new double[Folds];
    private readonly double[] _foldSums = new double[Folds * LevelMeans.MostWidth];
    private readonly double[] _others = new double[LevelMeans.MostWidth];
    private double[] _labels = [];
    private float[] _standIns = [];
    private TreeSample _sample = null!;
    private ulong _foldSeed;
    private double _meanWeight;
    private int _width;

    /// <summary>Where a row of the tree's sample stands while the tree grows.</summary>
    public ReadOnlySpan<float> StandIn(int row) => _standIns.AsSpan(row * _width, _width);

    /// <summary>Null if the other folds' means predict the labels no better than the overall mean does.</summary>
    public LevelMeans? Learn(TreeSample sample, RandomStream random)
    {
        (_sample, _foldSeed) = (sample, random.NextBits());
        _width = Math.Min(sample.Labels[0].Length, LevelMeans.MostWidth);
        if (_labels.Length == 0)
            (_labels, _standIns) = (new double[rowCount * _width], new float[rowCount * _width]);
        ProjectLabels(random);
        CenterLabels();
        return ChoosePrior() is double prior ? Encode(prior) : null;
    }

    /// <summary>Long labels are cut down along random directions, so that the trees between them see all.</summary>
    private void ProjectLabels(RandomStream random)
    {
        int length = _sample.Labels[0].Length;
        var directions = new double[_width * length];
        for (int i = 0; i < directions.Length; i++)
            directions[i] = length > _width ? (2 * random.NextDouble()) - 1 : (i % length == i / length ? 1 : 0);
        for (int row = 0; row < rowCount; row++)
        {
            Span<double> label = LabelOf(row);
            label.Clear();
            for (int axis = 0; axis < _width && _sample.Weights[row] > 0; axis++)
            {
                for (int i = 0; i < length; i++)
                    label[axis] += directions[(axis * length) + i] * _sample.Labels[row][i];
            }
        }
    }

    private void CenterLabels()
    {
        double[] weights = _sample.Weights;
        double total = weights.Sum();
        _meanWeight = total / weights.Count(weight => weight > 0);
        for (int axis = 0; axis < _width; axis++)
        {
            double mean = 0;
            for (int row = 0; row < rowCount; row++)
                mean += weights[row] / total * LabelOf(row)[axis];
            for (int row = 0; row < rowCount; row++)
                LabelOf(row)[axis] -= mean;
        }
    }

    /// <summary>The prior that most lowers the squared error of each fold; null if none lowers it.</summary>
    private double? ChoosePrior()
    {
        var gains = new double[PriorRows.Length];
        foreach (int[] rows in rowsByLevel)
        {
            SumFolds(rows);
            for (int fold = 0; fold < Folds; fold++)
            {
                if (_foldWeights[fold] == 0)
                    continue;
                double weight = SumOthers(fold);
                double product = 0;
                double square = 0;
                for (int axis = 0; axis < _width; axis++)
                {
                    product += _others[axis] * _foldSums[(fold * _width) + axis];
                    square += _others[axis] * _others[axis] * _foldWeights[fold];
                }

                for (int prior = 0; prior < gains.Length; prior++)
                {
                    double share = 1 / (weight + PriorRows[prior]);
                    gains[prior] += share * ((2 * product) - (share * square));
                }
            }
        }

        return gains.Max() > 0 ? PriorRows[Array.IndexOf(gains, gains.Max())] : null;
    }

    private LevelMeans Encode(double prior)
    {
        var means = new float[rowsByLevel.Length * _width];
        for (int level = 0; level < rowsByLevel.Length; level++)
        {
            SumFolds(rowsByLevel[level]);
            WriteMean(leftOutFold: -1, prior, means.AsSpan(level * _width));
            foreach (int row in rowsByLevel[level])
            {
                if (_sample.Weights[row] > 0)
                    WriteMean(FoldOf(row), prior, _standIns.AsSpan(row * _width));
            }
        }

        return new LevelMeans(means, _width);
    }

    private void WriteMean(int leftOutFold, double prior, Span<float> mean)
    {
        double weight = SumOthers(leftOutFold) + prior;
        for (int axis = 0; axis < _width; axis++)
            mean[axis] = (float)(_others[axis] / weight);
    }

    /// <summary>Sums the weights and the weighted labels of one level's rows, fold by fold.</summary>
    private void SumFolds(int[] rows)
    {
        Array.Clear(_foldWeights);
        Array.Clear(_foldSums, 0, Folds * _width);
        foreach (int row in rows)
        {
            double weight = _sample.Weights[row] / _meanWeight;
            int fold = FoldOf(row);
            _foldWeights[fold] += weight;
            for (int axis = 0; axis < _width && weight > 0; axis++)
                _foldSums[(fold * _width) + axis] += weight * LabelOf(row)[axis];
        }
    }

    /// <summary>Leaves the sum of all folds but one in <see cref="_others"/>, and gives their weight.</summary>
    private double SumOthers(int leftOutFold)
    {
        Array.Clear(_others);
        double weight = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            if (fold == leftOutFold || _foldWeights[fold] == 0)
                continue;
            weight += _foldWeights[fold];
            for (int axis = 0; axis < _width; axis++)
                _others[axis] += _foldSums[(fold * _width) + axis];
        }

        return weight;
    }

    /// <summary>Rows of one subject share a fold, since they would tell each other's label.</summary>
    private int FoldOf(int row) => (int)(RandomStream.Mix(_foldSeed + (ulong)(_sample.Groups?[row] ?? row)) % Folds);

    private Span<double> LabelOf(int row) => _labels.AsSpan(row * _width, _width);
}
