using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Ridge;

/// <summary>Whether a feature is missing, which can say as much as its value.</summary>
internal sealed class MissingMap(int feature) : CoordinateMap(feature)
{
    public override CoordinateRole Role => CoordinateRole.Plain;

    public override int Width => 1;

    public override double Share => 0.25;

    public override CoordinateWriter CreateWriter() =>
        (row, coordinates) =>
        {
            coordinates[0] = row[Features[0]].IsMissing ? 1 : 0;
            return 0;
        };

    public override void Save(ModelWriter writer) { }
}
