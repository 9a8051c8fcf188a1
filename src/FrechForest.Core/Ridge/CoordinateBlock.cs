using FrechForest.Numerics;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>The entries of a column that are not 0.</summary>
internal sealed record SparseColumn(int[] Rows, float[] Values);

/// <summary>The standardised coordinates that one map gives the training rows.</summary>
/// <param name="Map">The map.</param>
/// <param name="Scaling">How they were standardised.</param>
/// <param name="Dense">The coordinates, unless nearly all are 0.</param>
/// <param name="Sparse">The columns if they are, and otherwise none.</param>
internal sealed record CoordinateBlock(
    CoordinateMap Map,
    CoordinateScaling Scaling,
    Matrix<float>? Dense,
    SparseColumn[] Sparse
)
{
    // In a table of fewer features, holding every number costs little.
    private const int FewestFeaturesOfASparseTable = 256;
    private const double LargestSparseShare = 0.1;

    /// <summary>How many features' worth the block weighs among the blocks of its role.</summary>
    public double Weight { get; init; } = 1;

    public static CoordinateBlock Of(CoordinateMap map, Feature[] features, Workers workers)
    {
        if (map is SparseCoordinateMap sparse)
            return OfListed(sparse, features[map.Features[0]]);
        int count = features[0].Count;
        var coordinates = new Matrix<float>(count, map.WrittenLength);
        var firsts = new int[count];
        workers.Run(count, () =>
        {
            CoordinateWriter write = map.CreateWriter();
            var values = new FeatureValue[map.Features.Max() + 1];
            return row =>
            {
                foreach (int feature in map.Features)
                    values[feature] = features[feature].ValueOf(row);
                firsts[row] = write(values, coordinates[row]);
            };
        });

        int[] NonZeroRows() => [.. Enumerable.Range(0, count).Where(row => Math.Abs(coordinates[row, 0]) > 0)];
        if (map.Role == CoordinateRole.Level)
            return OfLevels(map, NonZeroRows().ToLookup(row => firsts[row]));
        if (
            map.Width == 1
            && features.Length >= FewestFeaturesOfASparseTable
            && NonZeroRows() is var rows
            && rows.Length <= LargestSparseShare * count
        )
            return OfSparseColumn(map, rows, coordinates.PickRows(rows), count);

        var scaling = CoordinateScaling.Fit(map, coordinates);
        for (int row = 0; row < count; row++)
            scaling.Apply(coordinates[row]);
        return new CoordinateBlock(map, scaling, coordinates, []);
    }

    private static CoordinateBlock OfListed(SparseCoordinateMap map, Feature feature)
    {
        ILookup<int, (int Row, float Value)> entries = Enumerable
            .Range(0, feature.Count)
            .SelectMany(row => map.NonZeros(feature.ValueOf(row)), (row, entry) => (row, entry))
            .ToLookup(pair => pair.entry.Index, pair => (pair.row, pair.entry.Value));
        SparseColumn ColumnOf(int index) =>
            new([.. entries[index].Select(entry => entry.Row)], [.. entries[index].Select(entry => entry.Value)]);
        return new CoordinateBlock(
            map,
            CoordinateScaling.ForLevels,
            null,
            [.. Enumerable.Range(0, map.Width).Select(ColumnOf)]
        );
    }

    private static CoordinateBlock OfLevels(CoordinateMap map, ILookup<int, int> rowsOfLevel)
    {
        SparseColumn ColumnOf(int level) => new([.. rowsOfLevel[level]], [.. rowsOfLevel[level].Select(_ => 1f)]);
        return new CoordinateBlock(
            map,
            CoordinateScaling.ForLevels,
            null,
            [.. Enumerable.Range(0, map.Width).Select(ColumnOf)]
        );
    }

    private static CoordinateBlock OfSparseColumn(CoordinateMap map, int[] rows, Matrix<float> values, int count)
    {
        var scaling = CoordinateScaling.Fit(map, values, zeroRows: count - rows.Length);
        for (int i = 0; i < rows.Length; i++)
            scaling.Apply(values[i]);
        return new CoordinateBlock(map, scaling, null, [new SparseColumn(rows, values.Data)]);
    }
}
