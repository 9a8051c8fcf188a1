namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>A candidate mean, in the frame of a <see cref="CurveBundle"/>.</summary>
/// <param name="Series">Its points as the kernel reads them.</param>
/// <param name="Times">Its times, which the search leaves alone unless they are a channel of the series.</param>
internal readonly record struct MeanGuess(float[] Series, double[] Times)
{
    private int Channels => Series.Length / Times.Length;

    /// <summary>
    /// A guess with a point <paramref name="share"/> of the way between each pair of points of two others.
    /// </summary>
    public static MeanGuess Blend(MeanGuess from, MeanGuess to, (int From, int To)[] pairs, double share)
    {
        int channels = from.Channels;
        var blend = new MeanGuess(new float[pairs.Length * channels], new double[pairs.Length]);
        for (int point = 0; point < pairs.Length; point++)
        {
            var (a, b) = pairs[point];
            blend.Times[point] = from.Times[a] + (share * (to.Times[b] - from.Times[a]));
            for (int channel = 0; channel < channels; channel++)
                blend.Series[(point * channels) + channel] = (float)(
                    ((1 - share) * from.Series[(a * channels) + channel])
                    + (share * to.Series[(b * channels) + channel])
                );
        }

        return blend;
    }

    /// <summary>
    /// The guess with its closest neighbouring points merged, until <paramref name="count"/> are left.
    /// </summary>
    public MeanGuess MergedTo(int count)
    {
        List<(int First, int Last)> runs = [.. Enumerable.Range(0, Times.Length).Select(point => (point, point))];
        while (runs.Count > count)
        {
            (int closest, double least) = (0, double.PositiveInfinity);
            for (int run = 0; run + 1 < runs.Count; run++)
            {
                if (SquaredGap(runs[run].First, runs[run + 1].Last) is var gap && gap < least)
                    (closest, least) = (run, gap);
            }

            runs[closest] = (runs[closest].First, runs[closest + 1].Last);
            runs.RemoveAt(closest + 1);
        }

        return Blend(this, this, [.. runs], 0.5);
    }

    private double SquaredGap(int a, int b)
    {
        double sum = 0;
        for (int channel = 0, channels = Channels; channel < channels; channel++)
        {
            double difference = Series[(a * channels) + channel] - Series[(b * channels) + channel];
            sum += difference * difference;
        }

        return sum;
    }
}
