using FrechForest.Spaces.Labels;

namespace FrechForest.Spaces.Classes;

/// <summary>The drop in variance of one-hot vectors, which visits only the classes that the node holds.</summary>
internal sealed class GiniCriterion(int[] classes, int classCount, double[] weights) : SplitCriterion
{
    private readonly double[] _node = new double[classCount];
    private readonly double[] _child = new double[classCount];
    private readonly List<int> _present = [];
    private double _nodeWeight;
    private double _nodeSquares;

    public override void BeginNode(ReadOnlySpan<int> rows)
    {
        foreach (int @class in _present)
            _node[@class] = 0;
        _present.Clear();
        _nodeWeight = _nodeSquares = 0;
        foreach (int row in rows)
        {
            if (_node[classes[row]] == 0)
                _present.Add(classes[row]);
            _node[classes[row]] += weights[row];
            _nodeWeight += weights[row];
        }

        foreach (int @class in _present)
            _nodeSquares += _node[@class] * _node[@class];
    }

    public override double Gain(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        double weight = 0,
            squares = 0,
            products = 0;
        foreach (int row in left.Length <= right.Length ? left : right)
        {
            _child[classes[row]] += weights[row];
            weight += weights[row];
        }

        foreach (int @class in _present)
        {
            squares += _child[@class] * _child[@class];
            products += _child[@class] * _node[@class];
            _child[@class] = 0;
        }

        double rest = _nodeWeight - weight;
        return rest > 1e-12 * _nodeWeight
            ? (squares / weight) + ((_nodeSquares - (2 * products) + squares) / rest) - (_nodeSquares / _nodeWeight)
            : 0;
    }
}
