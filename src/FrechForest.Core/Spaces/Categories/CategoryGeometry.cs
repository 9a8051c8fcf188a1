using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Categories;

/// <summary>Levels.</summary>
internal sealed class CategoryGeometry : FeatureGeometry
{
    private const int MostCoordinates = 32;

    /// <summary>
    /// One for each of the commonest levels, and one for the rest. A level that is not among the objects has none, like
    /// one that training never saw, which is read as missing.
    /// </summary>
    public override ObjectCoordinates FitCoordinates(object[] items)
    {
        Dictionary<int, int> slotOf = CommonestFirst(items)
            .Select((level, rank) => (level.Number, Math.Min(rank, MostCoordinates - 1)))
            .ToDictionary();
        int width = Math.Min(slotOf.Count, MostCoordinates);
        double[] OneHot(object item)
        {
            var coordinates = new double[width];
            if (slotOf.TryGetValue(((Level)item).Number, out int slot))
                coordinates[slot] = 1;
            else
                Array.Fill(coordinates, double.NaN);
            return coordinates;
        }

        return new([width], OneHot);
    }

    public override FeatureSetting[] Vary(object[] items, int mode) =>
        [.. CommonestFirst(items).Select(level => new FeatureSetting(level, double.NaN))];

    private static IEnumerable<Level> CommonestFirst(object[] items) =>
        items
            .Cast<Level>()
            .GroupBy(level => level.Number)
            .OrderBy(group => (-group.Count(), group.Key))
            .Select(group => group.First());
}
