using System.Numerics;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Forests;

/// <summary>Packs the comparisons that a forest makes on one feature. They must pass through it in the forest's order.</summary>
/// <param name="views">The views that the splits use, increasing.</param>
/// <param name="objectCount">The number of the feature's representatives.</param>
/// <param name="marksFirstUses">Whether a bit tells that a representative is the next that no split has used.</param>
internal sealed class PackedSplitCodec(long[] views, int objectCount, bool marksFirstUses)
{
    private int _nextUnused;

    public static PackedSplitCodec For(HashSet<long> views, long splitCount, int objectCount)
    {
        // A table is in order of first use. The marks pay where most objects serve once, as computed centres do.
        bool marksPay = (long)objectCount * BitOperations.Log2((uint)objectCount) > 2 * splitCount;
        return new PackedSplitCodec([.. views.Order()], objectCount, marksPay);
    }

    public static PackedSplitCodec Load(ModelReader reader, Feature feature)
    {
        long view = 0;
        long[] views = reader.ReadList(() => view += reader.ReadInteger());
        ModelReader.Require(Array.TrueForAll(views, feature.IsValidView), "a split's view does not fit its feature");
        ModelReader.Require(
            views.Zip(views.Skip(1)).All(pair => pair.First < pair.Second),
            "its views are out of order"
        );
        return new PackedSplitCodec(views, feature.Count, reader.ReadBool());
    }

    public void Save(ModelWriter writer)
    {
        writer.WriteInteger(views.Length);
        for (int i = 0; i < views.Length; i++)
            writer.WriteInteger(views[i] - (i == 0 ? 0 : views[i - 1]));
        writer.WriteBool(marksFirstUses);
    }

    public void Write(BitWriter bits, in Split split)
    {
        bits.WriteBelow(Array.BinarySearch(views, split.View), views.Length);
        WriteRepresentative(bits, split.Left);
        WriteRepresentative(bits, split.Right);
    }

    public void Read(BitReader bits, ref Split split)
    {
        split.View = views[bits.ReadBelow(views.Length)];
        split.Left = ReadRepresentative(bits);
        split.Right = ReadRepresentative(bits);
    }

    private void WriteRepresentative(BitWriter bits, int index)
    {
        bool isMarked = marksFirstUses && index == _nextUnused;
        if (marksFirstUses)
            bits.WriteBool(isMarked);
        if (isMarked)
            _nextUnused++;
        else
            bits.WriteBelow(index, objectCount);
    }

    private int ReadRepresentative(BitReader bits)
    {
        if (!marksFirstUses || !bits.ReadBool())
            return bits.ReadBelow(objectCount);
        ModelReader.Require(_nextUnused < objectCount, "its splits use more representatives than it has");
        return _nextUnused++;
    }
}
