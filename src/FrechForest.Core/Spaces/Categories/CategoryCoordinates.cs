using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Categories;

/// <summary>A coordinate for each level, which is 1 for the row's own.</summary>
internal sealed class CategoryCoordinates(int levelCount) : CoordinateSource
{
    // With more levels, only the coordinate that is 1 is written.
    private const int MostPlainLevels = 32;

    public override bool IsNarrow => true;

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request) =>
        levelCount > 1 ? [new Map(request.Feature, levelCount)] : [];

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources) =>
        new Map(feature, levelCount);

    private sealed class Map(int feature, int count) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => count > MostPlainLevels ? CoordinateRole.Level : CoordinateRole.Plain;

        public override int Width => count;

        public override CoordinateWriter CreateWriter() =>
            (row, coordinates) =>
            {
                Level? level = row[Features[0]].As<Level>();
                coordinates.Fill(level is null ? float.NaN : 0);
                if (level is null)
                    return 0;
                int first = Role == CoordinateRole.Level ? level.Number : 0;
                coordinates[level.Number - first] = 1;
                return first;
            };

        public override void Save(ModelWriter writer) { }
    }
}
