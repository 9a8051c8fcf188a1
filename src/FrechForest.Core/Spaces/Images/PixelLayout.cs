namespace FrechForest.Spaces.Images;

/// <summary>Where an image's pixels lie in its vector. Colours are planes, or interleaved.</summary>
internal sealed record PixelLayout(int Width, int Height, int Channels = 1, bool IsInterleaved = false)
{
    public int Slots => Width * Height * Channels;

    public int SlotOf(int x, int y, int channel) =>
        IsInterleaved ? (((y * Width) + x) * Channels) + channel : (((channel * Height) + y) * Width) + x;
}
