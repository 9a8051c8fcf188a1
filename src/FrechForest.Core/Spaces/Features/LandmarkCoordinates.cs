using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Features;

/// <summary>
/// Objects that have only a distance, as their distances to some training objects, the landmarks, and the squares of
/// those. Where the space is flat, every linear function of an object is linear in the squares.
/// </summary>
internal sealed class LandmarkCoordinates<T>(IMetricSpace<T> space, Feature<T> table) : CoordinateSource
    where T : class
{
    private const int MostLandmarks = 96;

    // In units of the typical distance; its square is still a coordinate.
    private const double Farthest = 1e7;

    private int[]? _landmarks;

    public override int[] Landmarks => _landmarks ??= DrawLandmarks();

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        T[] landmarks = Array.ConvertAll(Landmarks, row => table.Items[row]!);
        double[] steps = [.. landmarks.Zip(landmarks.Skip(1), space.Distance).Where(step => step > 0).Order()];
        return steps.Length == 0 ? [] : [new Map(request.Feature, space, landmarks, steps[steps.Length / 2])];
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources)
    {
        ModelReader.Require(table.Count > 0, "a feature has no landmarks");
        return new Map(feature, space, table.Items!, reader.ReadDouble(double.Epsilon, double.MaxValue, "a distance"));
    }

    private int[] DrawLandmarks()
    {
        int[] identity = table.Identity;
        int[] rows = [.. Enumerable.Range(0, table.Count).Where(row => identity[row] != Identities.Missing)];
        RandomStream.For(0, 0).Shuffle(rows);
        return [.. rows.DistinctBy(row => identity[row]).Take(MostLandmarks)];
    }

    private sealed class Map(int feature, IMetricSpace<T> space, T[] landmarks, double unit) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => CoordinateRole.Plain;

        public override int Width => 2 * landmarks.Length;

        public override int RunLength => landmarks.Length;

        public override CoordinateWriter CreateWriter() => Write;

        public override void Save(ModelWriter writer) => writer.WriteDouble(unit);

        private int Write(ReadOnlySpan<FeatureValue> row, Span<float> coordinates)
        {
            T? item = row[Features[0]].As<T>();
            for (int i = 0; i < landmarks.Length; i++)
            {
                double distance = item is null
                    ? double.NaN
                    : Math.Min(space.Distance(item, landmarks[i]) / unit, Farthest);
                coordinates[i] = (float)distance;
                coordinates[landmarks.Length + i] = (float)(distance * distance);
            }

            return 0;
        }
    }
}
