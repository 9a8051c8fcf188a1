using FrechForest.Storage;

namespace FrechForest.Spaces.Curves;

/// <summary>
/// Some training trajectories on a coarse grid, which stand in for a feature's dead channel. It becomes the mean of the
/// donors that are nearest in the live channels: few where channels tell much about each other, and all where they do
/// not. No label takes part. Saved models depend on this arithmetic.
/// </summary>
internal sealed class ChannelDonors
{
    private const int DonorsPerChannel = 64;
    private const int MostPoints = 48;

    private readonly double[] _grid;
    private readonly double[][] _donors;
    private readonly int _dimensions;
    private readonly Lazy<double[]> _variances;
    private readonly int[] _neighborCounts;

    private ChannelDonors(double[] grid, double[][] donors, int dimensions)
    {
        (_grid, _donors, _dimensions) = (grid, donors, dimensions);
        _variances = new(() => [.. Enumerable.Range(0, dimensions).Select(Variance)]);
        _neighborCounts = new int[dimensions];
    }

    public static ChannelDonors Fit(Curve[] curves, int dimensions)
    {
        double[] grid = TimeGrid.Fit(curves, fewestIrregular: 8, MostPoints).Times;
        var donors = new List<double[]>();
        var donorCounts = new int[dimensions];

        // Steps of the golden ratio spread the donors over the rows, however those are sorted.
        double step = (Math.Sqrt(5) - 1) / 2;
        foreach (int row in Enumerable.Range(0, curves.Length).OrderBy(row => row * step % 1))
        {
            int[] live = [.. Enumerable.Range(0, dimensions).Where(each => !CurveChannels.IsDead(curves[row], each))];
            if (Array.TrueForAll(live, dimension => donorCounts[dimension] >= DonorsPerChannel))
                continue;
            Array.ForEach(live, dimension => donorCounts[dimension]++);
            donors.Add(CurveBins.Resample(curves[row], grid));
        }

        return new ChannelDonors(grid, [.. donors], dimensions);
    }

    public static ChannelDonors Load(ModelReader reader, int dimensions)
    {
        double[] grid = CurveCodec.ReadGrid(reader, MostPoints);
        double[][] donors = reader.ReadList(
            () => reader.ReadDoubles(allowMissing: true),
            DonorsPerChannel * dimensions
        );
        foreach (double[] donor in donors)
        {
            ModelReader.Require(donor.Length == grid.Length * dimensions, "a donor does not fit its grid");
            for (int i = dimensions; i < donor.Length; i++)
                ModelReader.Require(double.IsNaN(donor[i]) == double.IsNaN(donor[i % dimensions]), "a donor has a gap");
        }

        return new ChannelDonors(grid, donors, dimensions);
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(_grid);
        writer.WriteList(_donors, donor => writer.WriteDoubles(donor));
    }

    /// <summary>The curve with a value in every channel at each of its times.</summary>
    public Curve Complete(Curve curve)
    {
        double[]? onGrid = null;
        return CurveChannels.Complete(WithoutUnknownChannels(curve), dimension =>
        {
            double[][] nearest = Nearest(onGrid ??= CurveBins.Resample(curve, _grid), dimension, Having(dimension));
            return nearest.Length == 0
                ? new double[curve.Count]
                : new Curve(_grid, Mean(nearest[..NeighborCount(dimension)], dimension), 1).Sample(curve.TimeArray);
        });
    }

    /// <summary>A channel that no training row had stays dead, since no split has learned what it means.</summary>
    private Curve WithoutUnknownChannels(Curve curve)
    {
        double[]? values = null;
        for (int dimension = 0; dimension < _dimensions; dimension++)
        {
            if (Having(dimension).Any())
                continue;
            CurveChannels.Erase(values ??= [.. curve.ValueArray], _dimensions, dimension);
        }

        return values is null ? curve : CurveChannels.WithGaps(curve.TimeArray, values, _dimensions);
    }

    /// <summary>The donors that have a channel. More may have come in for the sake of other channels.</summary>
    private IEnumerable<double[]> Having(int dimension) =>
        _donors.Where(donor => !double.IsNaN(donor[dimension])).Take(DonorsPerChannel);

    private double[][] Nearest(double[] points, int ignoredDimension, IEnumerable<double[]> donors) =>
        [.. donors.OrderBy(donor => Distance(points, donor, ignoredDimension))];

    /// <summary>The mean over the channels that both have, each in units of its variance.</summary>
    private double Distance(double[] a, double[] b, int ignoredDimension)
    {
        double sum = 0;
        int shared = 0;
        for (int dimension = 0; dimension < _dimensions; dimension++)
        {
            double variance = _variances.Value[dimension];
            if (dimension == ignoredDimension || variance == 0 || double.IsNaN(a[dimension] - b[dimension]))
                continue;
            for (int i = dimension; i < a.Length; i += _dimensions)
                sum += (a[i] - b[i]) * (a[i] - b[i]) / variance;
            shared++;
        }

        return shared == 0 ? double.PositiveInfinity : sum / shared;
    }

    /// <summary>
    /// How many neighbours best predict a channel of each donor from its other channels. Threads may race to find it,
    /// but they get the same number.
    /// </summary>
    private int NeighborCount(int dimension)
    {
        if (_neighborCounts[dimension] > 0)
            return _neighborCounts[dimension];
        double[][] donors = [.. Having(dimension)];
        int[] counts = [donors.Length, .. ((int[])[32, 16, 8, 4, 2]).Where(count => count < donors.Length)];
        var errors = new double[counts.Length];
        foreach (double[] donor in donors)
        {
            double[][] nearest = Nearest(donor, dimension, donors.Where(other => other != donor));
            for (int i = 0; i < counts.Length && nearest.Length > 0; i++)
                errors[i] += SquaredError(donor, dimension, Mean([.. nearest.Take(counts[i])], dimension));
        }

        return _neighborCounts[dimension] = counts[Array.IndexOf(errors, errors.Min())];
    }

    private double Variance(int dimension)
    {
        double[][] donors = [.. Having(dimension)];
        if (donors.Length == 0)
            return 0;
        double[] mean = Mean(donors, dimension);
        return donors.Average(donor => SquaredError(donor, dimension, mean));
    }

    private double[] Mean(double[][] donors, int dimension)
    {
        var mean = new double[_grid.Length];
        for (int point = 0; point < mean.Length; point++)
        {
            foreach (double[] donor in donors)
                mean[point] += donor[(point * _dimensions) + dimension];
            mean[point] /= donors.Length;
        }

        return mean;
    }

    private double SquaredError(double[] donor, int dimension, double[] channel)
    {
        double sum = 0;
        for (int point = 0; point < channel.Length; point++)
        {
            double error = donor[(point * _dimensions) + dimension] - channel[point];
            sum += error * error;
        }

        return sum;
    }
}
