using FrechForest.Spaces.Features;
using FrechForest.Storage;
using static FrechForest.Spaces.Curves.Coordinates.CurveCoordinates;

namespace FrechForest.Spaces.Curves.Coordinates;

/// <summary>Coordinates that are computed from each channel of a sampled curve on its own.</summary>
internal abstract class ChannelMap(int feature, CurveSampler sampler, MapKind kind) : CoordinateMap(feature)
{
    public override int Width => sampler.Channels * ChannelWidth;

    public override int RunLength => ChannelWidth;

    protected int Points => sampler.Points;

    protected virtual int ChannelWidth => Points;

    public override CoordinateWriter CreateWriter()
    {
        var values = new float[sampler.Channels * Points];
        return (row, coordinates) =>
        {
            sampler.Sample(row[Features[0]].As<Curve>(), values);
            for (int channel = 0; channel < sampler.Channels; channel++)
            {
                Span<float> target = coordinates.Slice(channel * ChannelWidth, ChannelWidth);
                if (float.IsNaN(values[channel * Points]))
                    target.Fill(float.NaN);
                else
                    Write(values.AsSpan(channel * Points, Points), target);
            }

            return 0;
        };
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteInteger((int)kind);
        sampler.Save(writer);
    }

    protected abstract void Write(ReadOnlySpan<float> values, Span<float> coordinates);
}

/// <summary>The value at each point.</summary>
internal sealed class CurveValues(int feature, CurveSampler sampler) : ChannelMap(feature, sampler, MapKind.Values)
{
    public override CoordinateRole Role => CoordinateRole.Plain;

    /// <summary>A time at which curves differ little may tell as much as any other.</summary>
    public override bool RunsShareUnit => false;

    protected override void Write(ReadOnlySpan<float> values, Span<float> coordinates) => values.CopyTo(coordinates);
}

/// <summary>The step to each point from the one before, which shows a shape whatever its level.</summary>
internal sealed class CurveSlopes(int feature, CurveSampler sampler) : ChannelMap(feature, sampler, MapKind.Slopes)
{
    public override CoordinateRole Role => CoordinateRole.Summary;

    protected override int ChannelWidth => Math.Max(1, Points - 1);

    protected override void Write(ReadOnlySpan<float> values, Span<float> coordinates)
    {
        for (int point = 0; point < coordinates.Length; point++)
            coordinates[point] = values[Math.Min(point + 1, values.Length - 1)] - values[point];
    }
}

/// <summary>When a curve begins and ends, and how many points it has.</summary>
internal sealed class CurveSpan(int feature, Frame times) : CoordinateMap(feature)
{
    public override CoordinateRole Role => CoordinateRole.Summary;

    public override int Width => 3;

    public override bool RunsShareUnit => false;

    public override double Share => 0.5;

    public override CoordinateWriter CreateWriter() =>
        (row, coordinates) =>
        {
            coordinates.Fill(float.NaN);
            if (row[Features[0]].As<Curve>() is { } curve)
            {
                coordinates[0] = (float)times.Place(curve.TimeArray[0], 0);
                coordinates[1] = (float)times.Place(curve.TimeArray[^1], 0);
                coordinates[2] = MathF.Sqrt(curve.Count);
            }

            return 0;
        };

    public override void Save(ModelWriter writer)
    {
        writer.WriteInteger((int)MapKind.Span);
        times.Save(writer);
    }
}
