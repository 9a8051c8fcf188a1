using System.Globalization;
using System.Text;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

/// <summary>Round n uses seed n, so a failure names the seed that repeats it.</summary>
public sealed class LoaderFuzzTests : LoaderTest
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("FRECHFOREST_FUZZ_ROUNDS"),
        out var rounds
    )
        ? rounds
        : 150;
    private static readonly string[] LineEnds = ["\n", "\r\n", "\r"];
    private static readonly string[] IdParts = ["a", "é", "東", ",", ";", "\t", "\"", "\n", "\r\n", " ", "#", "'", "|"];

    private static readonly string[] Splinters =
    [
        ",",
        ";",
        "\t",
        "\"",
        "\"\"",
        "\n",
        "\r",
        "\0",
        " ",
        ":",
        "(",
        ")",
        "?",
        "-",
        ".",
        "e",
        "NA",
        "1e999",
        "99999999999999999999",
        "é",
        "\uFFFE",
        "٣",
        "１",
        "0000-00-00",
        "9999-12-31T24:00-19:59",
        "31 Dec 9999 23:59 -05:00",
        "12:00",
        "@data\n",
        "@timeStamps true\n",
        "@seriesLength 2\n",
        "@equalLength true\n",
        "id",
        "Total",
    ];

    [Fact]
    public void LongTablesComeBackAsTheyWereMade() =>
        EachRound(random =>
        {
            var subjects = Subjects(random);
            var style = new Style(random);
            var rows = subjects
                .SelectMany(subject => subject.Values.Select((value, time) => (subject, time, value)))
                .ToArray();
            random.Shuffle(rows);
            var text =
                style.Line("id", "t", "y")
                + string.Concat(
                    rows.Select(row =>
                        style.Line(row.subject.Id, style.Number((float)row.time), style.Number(row.value))
                    )
                );
            var options = new CurveLoaderOptions { ColumnKinds = { ["y"] = LoadedColumnKind.Curve } };
            var data = Context.Data.LoadCurvesFromTextFile(Write(style.Encode(text)), "id", "t", options);
            Subject[] expected = [.. rows.Select(row => row.subject).Distinct()];
            Matches(expected, data, "y");

            Context.Data.SaveCurvesToTextFile(data, FilePath, "id", "y", "t", style.Separator);
            Matches(expected, Context.Data.LoadCurvesFromTextFile(FilePath, "id", "t", options), "y");

            var frame = new DataFrame(
                new StringDataFrameColumn("id", rows.Select(row => row.subject.Id)),
                new Int32DataFrameColumn("t", rows.Select(row => row.time)),
                new SingleDataFrameColumn("y", rows.Select(row => float.IsNaN(row.value) ? null : (float?)row.value))
            );
            Matches(expected, Context.Data.GroupCurves(frame, "id", "t", options), "y");

            // One more row, with a bad cell, must be reported on the line where it stands.
            var line = text.ReplaceLineEndings("\n").Count('\n') + 1;
            Refuses(() => Load(text + style.Line("last", "0", "oops"), options), $"line {line}, column 'y'");
        });

    [Fact]
    public void WideTablesComeBackAsTheyWereMade() =>
        EachRound(random =>
        {
            var (length, style) = (random.Next(1, 40), new Style(random));
            var subjects = Subjects(random, length);
            var text =
                style.Line(["id", .. Enumerable.Range(0, length).Select(slot => $"v{slot}")])
                + string.Concat(
                    subjects.Select(subject => style.Line([subject.Id, .. subject.Values.Select(style.Number)]))
                );
            Matches(
                subjects,
                Context.Data.LoadCurvesFromWideTextFile(
                    Write(style.Encode(text)),
                    [new("y", "v0", $"v{length - 1}")],
                    "id"
                ),
                "y"
            );
        });

    [Fact]
    public void TsFilesComeBackAsTheyWereMade() =>
        EachRound(random =>
        {
            var (subjects, stamped) = (Subjects(random), random.Next(2) == 0);
            string Point(float value, int time)
            {
                var number = float.IsNaN(value) ? "?" : value.ToString(CultureInfo.InvariantCulture);
                return stamped ? $"({DateTime.UnixEpoch.AddHours(time):s},{number})" : number;
            }
            var lines = subjects
                .Select(subject => string.Join(',', subject.Values.Select(Point)) + ":a")
                .Prepend("@data")
                .Prepend($"@timeStamps {stamped}");
            var data = Context.Data.LoadCurvesFromTsFile(
                Write(new Style(random).Encode(string.Concat(lines.Select(line => line + Pick(random, LineEnds)))))
            );
            Assert.Equal(subjects.Select(subject => subject.Values), data.GetColumn<float[]>("Channel0"));
        });

    [Theory]
    [InlineData("long", "Visits\nid,t,y,site\na,1,2.5,\"x, y\"\na,2,NA,x\nb,1,-3,z\n")]
    [InlineData("long", "id;t;y\na;13/01/2024 08:30;2,5\na;2024-01-14T10:00;1.234,5\nb;1 Feb 2024;3\n")]
    [InlineData("long", "# note\nid t y\n1 a \"Week 1\" 2\n2 a \"Week 2\" 3\n")]
    [InlineData("long", "id,t,y\na,0 days 01:00:00,2\na,P1DT2H,3\n")]
    [InlineData("long", "id,t,y\na,2020-W53,2\na,2021 W1,3\n")]
    [InlineData("wide", "id,v1,w1,v2,w2,v3\na,1,,3,4,5\n")]
    [InlineData("wide", "id,v1,v2,v3,site\na,1,,3,x\nb,4,5,6,y\n")]
    [InlineData("ts", "@dimensions 2\n@classLabel true a b\n@data\n1,2,?:4,5,6:a\n1:2:b\n")]
    [InlineData(
        "ts",
        "@timeStamps true\n@targetLabel true\n@data\n(2024-01-01 10:00:00,1),(2024-01-02 10:00:00,?):1.5\n"
    )]
    public void DamagedFilesAreReadOrRefusedWithAReason(string loader, string sample) =>
        EachRound(random =>
        {
            for (var attempt = 0; attempt < 5; attempt++)
            {
                var path = Write(Damage(sample, random));
                var options = new CurveLoaderOptions
                {
                    RepeatedTimes = (RepeatedTimes)random.Next(3),
                    SkipRowsWithoutIdOrTime = random.Next(2) == 0,
                };
                try
                {
                    IsSound(
                        loader switch
                        {
                            "long" => Context.Data.LoadCurvesFromTextFile(path, "id", "t", options),
                            "wide" => Context.Data.LoadCurvesFromWideTextFile(
                                path,
                                [new("y", "v1", "v3", "t")],
                                "id",
                                options
                            ),
                            _ => Context.Data.LoadCurvesFromTsFile(path, options),
                        }
                    );
                }
                catch (InvalidDataException error)
                {
                    Assert.True(
                        error.Message.StartsWith(path, StringComparison.Ordinal)
                            || error.Message.StartsWith("Two columns", StringComparison.Ordinal),
                        error.Message
                    );
                }
            }
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DamagedGzipAndWorkbooksAreReadOrRefusedWithAReason(bool isWorkbook) =>
        EachRound(random =>
        {
            var rows = Workbooks.Rows(["id", "t", "y"], ["a", 1, 2.5], ["a", 2, true]);
            var bytes = isWorkbook
                ? Workbooks.Create(
                    new Sheet("Visits", random.Next(2) == 0 ? rows : Encoding.UTF8.GetString(Damage(rows, random)))
                )
                : Gzip("id,t,y\na,1,2.5\na,2,3\n"u8.ToArray());
            for (var edits = random.Next(3); edits > 0; edits--)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var path = Write(bytes);
            try
            {
                IsSound(Context.Data.LoadCurvesFromTextFile(path, "id", "t"));
            }
            catch (InvalidDataException error)
            {
                Assert.StartsWith(path, error.Message, StringComparison.Ordinal);
            }
        });

    private static void IsSound(IDataView data)
    {
        var rows = data.Preview().RowView;
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var vectors = row.Values.ToDictionary(
                cell => cell.Key,
                cell =>
                    cell.Value switch
                    {
                        VBuffer<float> vector => vector.DenseValues().Select(value => (double)value).ToArray(),
                        VBuffer<double> vector => [.. vector.DenseValues()],
                        _ => null,
                    }
            );
            Assert.DoesNotContain(vectors.Values.SelectMany(values => values ?? []), double.IsInfinity);
            if (vectors.GetValueOrDefault("t") is not { } times)
                continue;
            Assert.Equal(times.Where(double.IsFinite).Order(), times);
            Assert.All(vectors.Values.OfType<double[]>(), values => Assert.Equal(times.Length, values.Length));
        }
    }

    private static byte[] Damage(string sample, Random random)
    {
        var bytes = Encoding.UTF8.GetBytes(sample).ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var start = random.Next(bytes.Count + 1);
            bytes.RemoveRange(start, random.Next(Math.Min(random.Next(8) == 0 ? 100 : 4, bytes.Count - start) + 1));
            bytes.InsertRange(
                start,
                random.Next(4) switch
                {
                    0 => [],
                    1 => [(byte)random.Next(256)],
                    _ => Encoding.UTF8.GetBytes(Pick(random, Splinters)),
                }
            );
        }
        return [.. bytes];
    }

    private static void EachRound(Action<Random> round)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            if (Record.Exception(() => round(new Random(seed))) is { } error)
                Assert.Fail($"Seed {seed}: {error}");
        }
    }

    // Some tables outgrow the readers' buffers, so that cells and line ends fall across their edges.
    private static Subject[] Subjects(Random random, int? length = null) =>
        [
            .. Enumerable
                .Range(0, random.Next(1, random.Next(6) == 0 ? 150 : 6))
                .Select(index => new Subject(
                    $"s{string.Concat(random.GetItems(IdParts, random.Next(5)))}_{index}",
                    [
                        .. Enumerable
                            .Range(0, length ?? random.Next(1, 30))
                            .Select(_ => random.Next(9) == 0 ? float.NaN : random.Next(-40_000, 40_000) / 4f),
                    ]
                )),
        ];

    private static void Matches(Subject[] expected, IDataView data, string column)
    {
        Assert.Equal(expected.Select(subject => subject.Id), data.GetColumn<string>("id"));
        Assert.Equal(expected.Select(subject => subject.Values), data.GetColumn<float[]>(column));
    }

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private sealed record Subject(string Id, float[] Values);

    private sealed class Style(Random random)
    {
        private readonly char _decimalSeparator = Pick(random, ['.', ',']);

        public char Separator { get; } = Pick(random, [',', ';', '\t']);

        public string Number(float value) =>
            float.IsNaN(value)
                ? Pick(random, ["", "NA", "nan"])
                : value
                    .ToString(Pick(random, ["R", "F2", "E8"]), CultureInfo.InvariantCulture)
                    .Replace('.', _decimalSeparator);

        public string Line(params string[] cells) =>
            string.Join(Separator, cells.Select(Cell))
            + Pick(random, LineEnds)
            + (random.Next(9) == 0 ? Pick(random, [" \n", $"{Separator}\r\n", "\r\n"]) : "");

        public byte[] Encode(string text)
        {
            var encoding = Pick(
                random,
                [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode]
            );
            return [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
        }

        private string Cell(string text)
        {
            var quoted = text.AsSpan().ContainsAny(Separator + "\"\r\n") || random.Next(4) == 0;
            return new string(' ', random.Next(7) / 4)
                + (quoted ? $"\"{text.Replace("\"", "\"\"")}\"" : text)
                + new string(' ', random.Next(7) / 4);
        }
    }
}
