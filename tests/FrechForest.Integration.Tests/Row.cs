using Microsoft.ML.Data;

namespace FrechForest.Integration.Tests;

/// <summary>Every label follows from <see cref="Signal"/>. The other features are noise.</summary>
public sealed class Row
{
    public float Noise { get; set; }

    public float Signal { get; set; }

    public float Hum { get; set; }

    public string Note { get; set; } = "";

    public float Label { get; set; }

    public bool IsHigh { get; set; }

    [KeyType(3)]
    public uint Band { get; set; }

    public static Row[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Row Next()
        {
            float signal = random.NextSingle();
            return new Row
            {
                Noise = random.NextSingle(),
                Signal = signal,
                Hum = random.NextSingle(),
                Note = $"ward {random.Next(4)} bed {random.Next(9)}",
                Label = 10 * signal,
                IsHigh = signal > 0.5,
                Band = 1 + (uint)(3 * signal),
            };
        }

        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }
}
