using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Scalars;

/// <summary>
/// A sparse vector as one object. Its slots are hashed into a few signed sums, which keeps distances on average.
/// </summary>
internal sealed class SparseGeometry : FeatureGeometry
{
    private const int Sums = 64;

    public override ObjectCoordinates FitCoordinates(object[] items)
    {
        // A slot's unit is its largest size. One that the objects never fill counts as full wherever it occurs.
        var units = new Dictionary<int, double>();
        foreach (var (slot, value) in items.SelectMany(Numbers))
            units[slot] = Math.Max(units.GetValueOrDefault(slot), Math.Abs(value));
        return new ObjectCoordinates([Sums], item =>
        {
            var sums = new double[Sums];
            foreach (var (slot, value) in Numbers(item))
            {
                ulong hash = RandomStream.Mix((ulong)slot + 1);
                double sign = (long)hash < 0 ? -1 : 1;
                sums[hash % Sums] += sign * value / units.GetValueOrDefault(slot, Math.Abs(value));
            }

            return sums;
        });
    }

    private static IEnumerable<(int Slot, double Value)> Numbers(object item) =>
        ((SparseVector)item).Indices.Zip(((SparseVector)item).Values).Where(entry => Math.Abs(entry.Second) > 0);
}
