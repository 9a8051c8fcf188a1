using System.Runtime.CompilerServices;
using FrechForest.Runtime;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// Weighted curves packed for the kernel, and the steps that the search for their mean takes on them.
/// </summary>
internal sealed class CurveBundle
{
    /// <summary>Longer curves are thinned to this, since a matching needs the whole table of costs.</summary>
    public const int MostPoints = 1024;

    private const int Lanes = LanePack.Lanes;

    private readonly ElasticKernel _kernel = new();
    private readonly LanePack _pack = new();
    private readonly Scratch<float> _costs = new();
    private readonly Scratch<double> _sums = new();
    private readonly Scratch<(int First, int Last)> _matches = new();
    private float[][] _series = [];
    private int[] _indices = [];
    private Curve[] _curves = [];
    private double[] _weights = [];
    private ElasticRule _rule;
    private double _timeScale;
    private double _unit;
    private int _dimensions;
    private int _channels;

    public void Load(ElasticSpace space, Curve[] curves, double[] weights)
    {
        _curves = Array.Exists(curves, curve => curve.Count > MostPoints) ? Array.ConvertAll(curves, Thin) : curves;
        (_weights, _rule, _timeScale, _dimensions) = (weights, space.Rule, space.TimeScale, curves[0].Dimensions);
        _channels = _timeScale > 0 ? _dimensions + 1 : _dimensions;
        if (_indices.Length < curves.Length)
            (_series, _indices) = (new float[2 * curves.Length][], [.. Enumerable.Range(0, 2 * curves.Length)]);

        // The first point is the origin, and the unit is the furthest any coordinate lies from it.
        _unit = double.Epsilon;
        Curve origin = _curves[0];
        foreach (Curve curve in _curves)
        {
            for (int dimension = 0; dimension < _dimensions; dimension++)
            {
                for (int i = dimension; i < curve.ValueArray.Length; i += _dimensions)
                    _unit = double.MaxNative(_unit, Math.Abs(curve.ValueArray[i] - origin.ValueArray[dimension]));
            }

            double reach = Math.Max(
                origin.TimeArray[0] - curve.TimeArray[0],
                curve.TimeArray[^1] - origin.TimeArray[0]
            );
            _unit = double.MaxNative(_unit, reach * _timeScale);
        }

        _unit = _unit < 1e-290 ? 1 : _unit;
        for (int i = 0; i < curves.Length; i++)
            _series[i] = ToSeries(_curves[i], _series[i]);
        _pack.Load(_series, _indices.AsSpan(0, curves.Length), new SeriesLayout(_channels));
    }

    public MeanGuess Guess(int curve) => new(_series[curve], _curves[curve].TimeArray);

    /// <summary>Averages the points that lie the same fraction of the way through each curve.</summary>
    public MeanGuess AverageAtEqualProgress()
    {
        double total = 0,
            meanCount = 0;
        for (int i = 0; i < _curves.Length; i++)
            (total, meanCount) = (total + _weights[i], meanCount + (_weights[i] * _curves[i].Count));
        int count = (int)Math.Round(meanCount / total);
        var (series, times) = (new float[count * _channels], new double[count]);
        double start = _curves[0].TimeArray[0];
        for (int i = 0; i < _curves.Length; i++)
        {
            double share = _weights[i] / total,
                pace = (_curves[i].Count - 1.0) / Math.Max(1, count - 1);
            float[] source = _series[i];
            double[] sourceTimes = _curves[i].TimeArray;
            for (int point = 0; point < count; point++)
            {
                int nearest = pace == 1 ? point : (int)((point * pace) + 0.5);
                times[point] += share * (sourceTimes[nearest] - start);
                for (int channel = 0; channel < _channels; channel++)
                    series[(point * _channels) + channel] += (float)share * source[(nearest * _channels) + channel];
            }
        }

        for (int point = 0; point < count; point++)
            times[point] += start;
        return new MeanGuess(series, times);
    }

    public double SumOfSquares(MeanGuess guess)
    {
        FitCancellation.ThrowIfRequested();
        Span<float> costs = _costs.Take(_curves.Length);
        _kernel.Measure(_rule, guess.Series, _pack, costs);
        double sum = 0;
        for (int i = 0; i < costs.Length; i++)
            sum += WeightedSquare(i, costs[i]);
        return sum;
    }

    /// <summary>Moves each point of the guess to the average of the points matched to it.</summary>
    /// <param name="guess">The guess.</param>
    /// <param name="sumOfSquares">The weighted sum of squared distances to the guess before it moved.</param>
    public MeanGuess Step(MeanGuess guess, out double sumOfSquares)
    {
        Span<(int First, int Last)> matches = _matches.Take(guess.Times.Length);
        Span<double> sums = _sums.Take(guess.Series.Length);
        sums.Clear();
        sumOfSquares = 0;
        for (int index = 0; index < _pack.BlockCount; index++)
        {
            FitCancellation.ThrowIfRequested();
            LanePack.Block block = _pack[index];
            for (int pending = ElasticKernel.AllLanes(block); pending != 0; )
            {
                ReadOnlySpan<float> table = _kernel.Fill(
                    _rule,
                    guess.Series,
                    block,
                    keepsAllRows: true,
                    ref pending,
                    out int done
                );
                for (; done != 0; done &= done - 1)
                {
                    int lane = int.TrailingZeroCount(done),
                        curve = (index * Lanes) + lane;
                    sumOfSquares += WeightedSquare(
                        curve,
                        table[((((matches.Length - 1) * block.Longest) + _curves[curve].Count - 1) * Lanes) + lane]
                    );
                    Trace(table[lane..], block.Longest * Lanes, _curves[curve].Count, matches);
                    AddMatches(curve, matches, sums);
                }
            }
        }

        var moved = new float[guess.Series.Length];
        double total = _weights.Sum();
        for (int i = 0; i < moved.Length; i++)
            moved[i] = (float)(sums[i] / total);
        return guess with { Series = moved };
    }

    /// <summary>
    /// A point between each matched pair of one curve and the curve that is furthest from it. For two curves under the
    /// Fréchet distance this is their exact mean.
    /// </summary>
    public MeanGuess TowardsFurthest(int curve)
    {
        MeanGuess from = Guess(curve);
        float[] costs = new float[_curves.Length];
        _kernel.Measure(_rule, from.Series, _pack, costs);
        int other = Enumerable.Range(0, costs.Length).MaxBy(i => WeightedSquare(i, costs[i])),
            pending = 1 << (other % Lanes);
        LanePack.Block block = _pack[other / Lanes];
        var matches = new (int First, int Last)[from.Times.Length];
        Trace(
            _kernel.Fill(_rule, from.Series, block, keepsAllRows: true, ref pending, out _)[(other % Lanes)..],
            block.Longest * Lanes,
            _curves[other].Count,
            matches
        );
        var pairs = matches.SelectMany(
            (match, point) =>
                Enumerable.Range(match.First, match.Last - match.First + 1).Select(partner => (point, partner))
        );
        return MeanGuess.Blend(from, Guess(other), [.. pairs], _weights[other] / _weights.Sum());
    }

    public Curve ToCurve(MeanGuess guess)
    {
        Curve origin = _curves[0];
        double[] times = [.. guess.Times],
            values = new double[times.Length * _dimensions];
        for (int point = 0; point < times.Length; point++)
        {
            for (int dimension = 0; dimension < _dimensions; dimension++)
                values[(point * _dimensions) + dimension] = InRange(
                    origin.ValueArray[dimension] + (guess.Series[(point * _channels) + dimension] * _unit)
                );
            times[point] = InRange(
                _timeScale > 0
                    ? origin.TimeArray[0] + (guess.Series[(point * _channels) + _dimensions] * _unit / _timeScale)
                    : times[point]
            );
        }

        return CurveCleaning.Clean(times, values, _dimensions)!;
    }

    private static double InRange(double value) => Math.Clamp(value, -Limits.Magnitude, Limits.Magnitude);

    private static Curve Thin(Curve curve)
    {
        if (curve.Count <= MostPoints)
            return curve;
        double[] times =
        [
            .. Enumerable
                .Range(0, MostPoints)
                .Select(i => curve.TimeArray[(long)i * (curve.Count - 1) / (MostPoints - 1)]),
        ];
        return new Curve(times, curve.Sample(times), curve.Dimensions);
    }

    private double WeightedSquare(int curve, double cost) =>
        _weights[curve] * _unit * _unit * (_rule.Cost == PathCost.Sum ? cost * cost : cost);

    /// <summary>
    /// Walks a best matching backwards, noting the first and last point of the curve that each point of the guess
    /// meets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Trace(
        ReadOnlySpan<float> table,
        int rowStride,
        int curveLength,
        Span<(int First, int Last)> matches
    )
    {
        int i = matches.Length - 1,
            j = curveLength - 1,
            last = j;
        while (i > 0 && j > 0)
        {
            // The diagonal wins ties. There is no branch, because the path is unpredictable.
            matches[i] = (j, last);
            int here = (i * rowStride) + (j * Lanes);
            float diagonal = table[here - rowStride - Lanes],
                up = table[here - rowStride],
                left = table[here - Lanes];
            int rises = (diagonal <= left) | (up <= left) ? 1 : 0;
            j -= (diagonal <= up) | (left < up) ? 1 : 0;
            i -= rises;
            last = Branchless.Select(rises == 1, j, last);
        }

        for (; i >= 0; i--, last = 0)
            matches[i] = (0, last);
    }

    /// <summary>
    /// Adds the average of each point's matches. Averaging first keeps a curve that lingers from outweighing the
    /// others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMatches(int curve, ReadOnlySpan<(int First, int Last)> matches, Span<double> sums)
    {
        float[] series = _series[curve];
        int channels = _channels;
        for (int point = 0; point < matches.Length; point++)
        {
            var (first, last) = matches[point];
            double share = _weights[curve] / (last - first + 1);
            for (int match = first; match <= last; match++)
            {
                for (int channel = 0; channel < channels; channel++)
                    sums[(point * channels) + channel] += share * series[(match * channels) + channel];
            }
        }
    }

    private float[] ToSeries(Curve curve, float[]? spare)
    {
        float[] series = spare?.Length == curve.Count * _channels ? spare : new float[curve.Count * _channels];
        double scale = 1 / _unit,
            timeScale = _timeScale * scale,
            start = _curves[0].TimeArray[0];
        for (int dimension = 0; dimension < _dimensions; dimension++)
        {
            double origin = _curves[0].ValueArray[dimension];
            for (int from = dimension, to = dimension; to < series.Length; from += _dimensions, to += _channels)
                series[to] = (float)((curve.ValueArray[from] - origin) * scale);
        }

        for (int point = 0; _timeScale > 0 && point < curve.Count; point++)
            series[(point * _channels) + _dimensions] = (float)((curve.TimeArray[point] - start) * timeScale);
        return series;
    }
}
