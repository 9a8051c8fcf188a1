using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Categories;

/// <summary>A point for each level of a category: the mean label that one tree found for it.</summary>
/// <param name="coordinates">The points, one after another.</param>
/// <param name="width">The coordinates of a point.</param>
internal sealed class LevelMeans(float[] coordinates, int width)
{
    public const int MostWidth = 8;

    public int Width => width;

    public ReadOnlySpan<float> this[int level] => coordinates.AsSpan(level * width, width);

    public static LevelMeans Load(ModelReader reader, int levelCount)
    {
        int width = reader.ReadInteger(1, MostWidth, "the width of a level's mean");
        double[] coordinates = reader.ReadDoubles(magnitude: float.MaxValue);
        ModelReader.Require(coordinates.Length == (long)levelCount * width, "its levels do not match their means");
        return new LevelMeans(Array.ConvertAll(coordinates, coordinate => (float)coordinate), width);
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteInteger(width);
        writer.WriteDoubles(Array.ConvertAll(coordinates, coordinate => (double)coordinate));
    }

    /// <summary>Whether a point is nearer to the mean of the right level than to that of the left one.</summary>
    public bool IsNearerRight(ReadOnlySpan<float> point, int left, int right)
    {
        ReadOnlySpan<float> from = this[left];
        ReadOnlySpan<float> to = this[right];
        double pastHalfway = 0;
        for (int i = 0; i < point.Length; i++)
        {
            double step = (double)to[i] - from[i];
            pastHalfway += ((double)point[i] - from[i] - (step * (0.5 + Split.TieTolerance))) * step;
        }

        return pastHalfway > 0;
    }
}
