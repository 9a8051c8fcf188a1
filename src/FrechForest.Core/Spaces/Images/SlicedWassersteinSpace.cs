using FrechForest.Spaces.Distributions;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Images;

/// <summary>
/// Grey images as distributions of mass in the plane, under the sliced 2-Wasserstein distance in pixels: moving a
/// figure by t pixels takes it t/√2 away. Overall brightness does not count, so a black image is the same as an evenly
/// grey one.
/// </summary>
/// <remarks>
/// The slots are rows of pixels. The pixel centres, measured from the middle of the image, are projected on the 16
/// directions at angles πk/16 from the rows towards the columns. Each pixel's mass is shared between the two nearest of
/// 1,025 even positions that span the image's diagonal, which spares a sort. A point is, direction after direction, the
/// 32 coordinates on an even <see cref="QuantileGrid"/>, divided by √16.
/// </remarks>
internal sealed class SlicedWassersteinSpace : PointSpace
{
    private const int Directions = 16;
    private const int Cells = 32;
    private const int Intervals = 1024;

    private static readonly QuantileGrid Grid = QuantileGrid.Even(Cells);

    private readonly int _width;
    private readonly int _height;
    private readonly double _spacing;
    private readonly double[] _scaledPositions;

    /// <param name="slotCount">The number of pixels.</param>
    /// <param name="width">The pixels in a row, or 0 for a square image.</param>
    public SlicedWassersteinSpace(int slotCount, int width)
    {
        _width = width == 0 ? (int)Math.Sqrt(slotCount) : width;
        if (width == 0 && (slotCount < 1 || _width * _width != slotCount))
            throw new InvalidObjectException($"{slotCount} pixels are not a square image, so the width must be given");
        if (slotCount < 1 || _width < 1 || slotCount % _width != 0)
            throw new InvalidObjectException($"{slotCount} pixels do not fill rows of width {width}");
        _height = slotCount / _width;
        _spacing = double.Hypot(_width, _height) / Intervals;
        _scaledPositions =
        [
            .. Enumerable.Range(-Intervals / 2, Intervals + 1).Select(i => i * _spacing / Math.Sqrt(Directions)),
        ];
    }

    public override int Dimension => Directions * Cells;

    public override int DecodedLength => _width * _height;

    public override double[] Encode(ReadOnlySpan<double> slots)
    {
        SlotCount.Require(slots, DecodedLength);
        double brightest = 0;
        for (int i = 0; i < slots.Length; i++)
            brightest =
                slots[i] >= 0
                    ? Math.Max(brightest, slots[i])
                    : throw new InvalidObjectException($"the pixel in slot {i} is negative");

        var point = new double[Dimension];
        var masses = new double[Intervals + 1];
        for (int direction = 0; direction < Directions; direction++)
        {
            Array.Clear(masses);
            Slice(slots, brightest, Math.PI * direction / Directions, masses);
            Grid.Project(masses, _scaledPositions, _scaledPositions, point.AsSpan(direction * Cells, Cells));
        }

        return point;
    }

    public override double[] Decode(double[] point) =>
        throw new NotSupportedException(
            "An image cannot be recovered from its slices, so the sliced Wasserstein distance is for features only."
        );

    private void Slice(ReadOnlySpan<double> pixels, double brightest, double angle, double[] masses)
    {
        (double alongRow, double alongColumn) = (Math.Cos(angle) / _spacing, Math.Sin(angle) / _spacing);
        for (int y = 0; y < _height; y++)
        {
            double rowStart = Intervals / 2 + (y - (_height - 1) / 2.0) * alongColumn - (_width - 1) / 2.0 * alongRow;
            for (int x = 0; x < _width; x++)
            {
                double mass = brightest == 0 ? 1 : pixels[y * _width + x] / brightest;
                double position = rowStart + x * alongRow;
                int below = (int)position;
                masses[below] += mass * (below + 1 - position);
                masses[below + 1] += mass * (position - below);
            }
        }
    }
}
