namespace FrechForest.ML.Loading.Sources;

/// <summary>
/// Recognises Windows-1252, in which Excel saves CSV in Western Europe and the Americas: accented letters stand one or
/// two at a time beside plain ones. Other scripts come in longer runs or apart from Latin letters.
/// </summary>
internal static class WesternText
{
    // € … ‘ ’ “ ” – — no-break space £ § © « ® ° ± ² µ · » × à
    private static ReadOnlySpan<byte> StandingAlone =>
        [
            0x80,
            0x85,
            0x91,
            0x92,
            0x93,
            0x94,
            0x96,
            0x97,
            0xA0,
            0xA3,
            0xA7,
            0xA9,
            0xAB,
            0xAE,
            0xB0,
            0xB1,
            0xB2,
            0xB5,
            0xB7,
            0xBB,
            0xD7,
            0xE0,
        ];

    public static bool Fits(Stream stream)
    {
        var (before, previous, run, needsLetter) = (0, 0, 0, false);
        while (true)
        {
            var next = stream.ReadByte();
            if (next >= 0x80)
            {
                var standsAlone = StandingAlone.Contains((byte)next);
                var isUtf8 = previous is >= 0xC2 and <= 0xDF && next < 0xC0;
                var isCubic = next == 0xB3 && previous == 'm';
                if (++run > 2 || isUtf8 || !(standsAlone || isCubic || IsLetter(next)))
                    return false;
                needsLetter |= !standsAlone;
            }
            else
            {
                if (needsLetter && !char.IsAsciiLetter((char)before) && !char.IsAsciiLetter((char)next))
                    return false;
                if (next < 0)
                    return true;
                (before, run, needsLetter) = (next, 0, false);
            }
            previous = next;
        }
    }

    // Eth, thorn and y-acute are left out: those bytes are far more often Turkish letters.
    private static bool IsLetter(int code) =>
        code is 0x8C or 0x9C or 0xAA or 0xBA or (>= 0xC0 and not (0xD0 or 0xDD or 0xDE or 0xF0 or 0xFD or 0xFE));
}
