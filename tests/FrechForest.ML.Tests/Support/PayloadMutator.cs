namespace FrechForest.ML.Tests;

/// <summary>
/// Changes a few bytes of a payload. A ridge is nearly all coefficients, so most changes aim at the counts, indices and
/// flags between them.
/// </summary>
internal sealed class PayloadMutator(byte[] payload)
{
    private const int ShortestSkippedList = 4;

    private static readonly double[] Extremes =
    [
        0,
        -1,
        1e-300,
        1e-40,
        1e15,
        3.4e38,
        -1.3e39,
        1e300,
        double.NaN,
        double.PositiveInfinity,
    ];

    private readonly int[] _structure = [.. OutsideListsOfNumbers(payload)];

    public byte[] Mutate(Random random)
    {
        List<byte> bytes = [.. payload];
        for (int change = random.Next(4) == 0 ? 3 : 1; change > 0; change--)
        {
            int at = random.Next(3) == 0
                    ? random.Next(bytes.Count)
                    : Math.Min(_structure[random.Next(_structure.Length)], bytes.Count - 1),
                from = random.Next(bytes.Count);
            double extreme = Extremes[random.Next(Extremes.Length)];
            (int Removed, byte[] Inserted) edit = random.Next(9) switch
            {
                0 => (1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                1 => (1, [(byte)(bytes[at] + (random.Next(2) == 0 ? 2 : -2))]),
                2 => (1, [(byte)random.Next(8)]),
                3 => (1, [(byte)random.Next(256)]),
                4 => (
                    1,
                    [
                        .. Enumerable.Range(0, random.Next(1, 9)).Select(_ => (byte)(0x80 | random.Next(128))),
                        (byte)random.Next(128),
                    ]
                ),
                5 => (4, BitConverter.GetBytes((float)extreme)),
                6 => (8, BitConverter.GetBytes(extreme)),
                7 => (random.Next(9), [.. bytes.Skip(from).Take(random.Next(9))]),
                _ => (8, [.. bytes.Skip(from).Take(8)]),
            };
            bytes.RemoveRange(at, Math.Min(edit.Removed, bytes.Count - at));
            bytes.InsertRange(at, edit.Inserted);
        }

        return [.. bytes];
    }

    private static IEnumerable<int> OutsideListsOfNumbers(byte[] payload)
    {
        for (int at = 0; at < payload.Length; )
        {
            var (head, body) = ListAt(payload.AsSpan(at));
            for (int end = at + head; at < end; at++)
                yield return at;
            at += body;
        }
    }

    /// <summary>The bytes of the count and flag and those of the values, if they look like a list; else 1 and 0.</summary>
    private static (int Head, int Body) ListAt(ReadOnlySpan<byte> bytes)
    {
        int zigzag = 0,
            head = 0;
        do zigzag |= (bytes[head] & 0x7F) << (7 * head);
        while (bytes[head++] >= 0x80 && head < Math.Min(3, bytes.Length));
        if (zigzag % 2 == 1 || zigzag / 2 < ShortestSkippedList || head == bytes.Length || bytes[head] > 1)
            return (1, 0);
        int size = bytes[head++] == 1 ? sizeof(float) : sizeof(double),
            body = zigzag / 2 * size;
        if (head + body > bytes.Length)
            return (1, 0);
        for (int at = head; at < head + body; at += size)
        {
            double value =
                size == sizeof(float) ? BitConverter.ToSingle(bytes[at..]) : BitConverter.ToDouble(bytes[at..]);
            if (Math.Abs(value) is (> 0 and < 1e-30) or > 1e15)
                return (1, 0);
        }

        return (head, body);
    }
}
