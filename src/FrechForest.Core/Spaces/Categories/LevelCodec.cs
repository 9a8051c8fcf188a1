using FrechForest.Storage;

namespace FrechForest.Spaces.Categories;

/// <summary>Writes or reads one list of levels. Means that many of them share are spelled out once.</summary>
internal sealed class LevelCodec(IReadOnlyList<Level> plainLevels)
{
    private readonly Dictionary<LevelMeans, int> _written = [];
    private readonly List<LevelMeans> _read = [];

    public void Write(ModelWriter writer, Level level)
    {
        writer.WriteInteger(level.Means is null ? level.Number : ~level.Number);
        if (level.Means is null)
            return;
        bool isNew = _written.TryAdd(level.Means, _written.Count);
        writer.WriteInteger(_written[level.Means]);
        if (isNew)
            level.Means.Save(writer);
    }

    public Level Read(ModelReader reader)
    {
        int number = reader.ReadInteger(-plainLevels.Count, plainLevels.Count - 1, "a level");
        if (number >= 0)
            return plainLevels[number];
        int index = reader.ReadInteger(0, _read.Count, "the number of a level's means");
        if (index == _read.Count)
            _read.Add(LevelMeans.Load(reader, plainLevels.Count));
        return new Level(~number, _read[index]);
    }
}
