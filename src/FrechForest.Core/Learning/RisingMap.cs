using FrechForest.Storage;

namespace FrechForest.Learning;

/// <summary>A function that never falls: straight between its knots, and level beyond them.</summary>
internal sealed class RisingMap
{
    private readonly double[] _inputs;
    private readonly double[] _outputs;

    private RisingMap(double[] inputs, double[] outputs) => (_inputs, _outputs) = (inputs, outputs);

    /// <summary>
    /// Isotonic regression of points in order of input, by pooling adjacent violators. They weigh the same.
    /// </summary>
    public static RisingMap Fit(IEnumerable<(double Input, double Output)> points)
    {
        var pools = new List<(double Input, double Output, int Count)>();
        foreach (var point in points)
        {
            (double Input, double Output, int Count) pool = (point.Input, point.Output, 1);
            while (pools.Count > 0 && (pools[^1].Output >= pool.Output || pools[^1].Input >= pool.Input))
            {
                var before = pools[^1];
                double share = (double)before.Count / (before.Count + pool.Count);
                pool = (
                    double.Lerp(pool.Input, before.Input, share),
                    double.Lerp(pool.Output, before.Output, share),
                    before.Count + pool.Count
                );
                pools.RemoveAt(pools.Count - 1);
            }

            pools.Add(pool);
        }

        return new RisingMap([.. pools.Select(pool => pool.Input)], [.. pools.Select(pool => pool.Output)]);
    }

    public static RisingMap Load(ModelReader reader)
    {
        double[] inputs = reader.ReadDoubles();
        double[] outputs = reader.ReadDoubles();
        ModelReader.Require(
            inputs.Length > 0 && inputs.Length == outputs.Length,
            "a map's inputs and outputs differ in length"
        );
        return Fit(inputs.Zip(outputs));
    }

    public double At(double input)
    {
        int found = Array.BinarySearch(_inputs, input);
        int next = found < 0 ? ~found : found;
        if (next == 0 || next == _inputs.Length)
            return _outputs[Math.Max(0, next - 1)];
        double progress = (input - _inputs[next - 1]) / (_inputs[next] - _inputs[next - 1]);
        return _outputs[next - 1] + (progress * (_outputs[next] - _outputs[next - 1]));
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteDoubles(_inputs);
        writer.WriteDoubles(_outputs);
    }
}
