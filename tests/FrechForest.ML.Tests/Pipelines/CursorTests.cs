using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Pipelines;

public sealed class CursorTests : ModelTest
{
    private readonly Table _data = Rows(label: "curve");
    private readonly FrechetForestTransformer _model;

    public CursorTests() =>
        _model = Fit(
            Rows(label: "curve", seed: 2),
            Options(Label("curve"), X).With(options => options.Outputs = new() { NumberOfNeighbors = 2 })
        );

    [Fact]
    public void TrainingReadsEachCellOnceAndClosesItsCursor()
    {
        Fit(_data, Label("curve"), X);
        Assert.Equal((2 * _data.Count, 0), (_data.Reads, _data.OpenCursors));
    }

    [Fact]
    public void ARowIsScoredOnlyWhenAskedForAndOnlyOnce()
    {
        IDataView scored = _model.Transform(_data);
        Assert.Equal((0, 0, 60L), (_data.Reads, _data.OpenCursors, scored.GetRowCount().Value));
        using (DataViewRowCursor cursor = scored.GetRowCursor(scored.Schema))
        {
            var (score, weights) = (Getter(cursor, "Score"), Getter(cursor, "NeighborWeights"));
            Assert.True(cursor.MoveNext() && cursor.MoveNext());
            Assert.Equal(0, _data.Reads);

            // The first request reads each active cell of this row and of those ahead, and nothing is read again.
            int cellsAhead = (_data.Count - 1) * _data.Schema.Count;
            Assert.Equal((8, 2, 8), (score().Length, weights().Length, score().Length));
            Assert.Equal(cellsAhead, _data.Reads);
            while (cursor.MoveNext())
                Assert.Equal(8, score().Length);
            Assert.Equal(cellsAhead, _data.Reads);
        }

        Assert.Equal(0, _data.OpenCursors);
    }

    [Fact]
    public void OnlyTheColumnsThatAreNeededAreActive()
    {
        IRowToRowMapper mapper = ((ITransformer)_model).GetRowToRowMapper(_data.Schema);
        IEnumerable<string> Needs(params string[] names) =>
            mapper.GetDependencies(names.Select(name => mapper.OutputSchema[name])).Select(column => column.Name);

        Assert.Equal(["X"], Needs("Score"));
        Assert.Equal(["Noise"], Needs("Noise"));
        Assert.Empty(Needs());
    }

    [Fact]
    public void BothViewsKeepTheCursorContract() =>
        Assert.All([_model.Transform(_data), _model.OutOfBag.Predictions], view =>
        {
            using DataViewRowCursor cursor = view.GetRowCursor([view.Schema["Score"]]);
            Func<float[]> score = Getter(cursor, "Score");

            Assert.Same(view.Schema, cursor.Schema);
            Assert.Equal(["Score"], view.Schema.Where(cursor.IsColumnActive).Select(column => column.Name));
            Refuses<InvalidOperationException>(() => Getter(cursor, "Y"), "not active");
            Refuses<InvalidOperationException>(
                () => cursor.GetGetter<float>(view.Schema["Score"]),
                "cannot be read as Single"
            );
            Refuses<InvalidOperationException>(score, "not on a row");
            var ids = new HashSet<DataViewRowId>();
            for (long position = 0; cursor.MoveNext(); position++)
                Assert.True(position == cursor.Position && ids.Add(IdOf(cursor)));
            Assert.Equal((view.GetRowCount().Value, -1L), ((long)ids.Count, cursor.Position));
            Refuses<InvalidOperationException>(score, "not on a row");
        });

    [Theory]
    [InlineData(3, false)]
    [InlineData(1, true)]
    [InlineData(4, true)]
    public void CursorSetsAndShufflesKeepEachRowWithItsId(int cursors, bool shuffles)
    {
        IDataView scored = _model.Transform(_data);
        var byId = new float[_data.Count][];
        var batches = new long[_data.Count];

        Parallel.ForEach(
            scored.GetRowCursorSet([scored.Schema["Score"]], cursors, shuffles ? new Random(1) : null),
            cursor =>
            {
                using (cursor)
                {
                    Func<float[]> score = Getter(cursor, "Score");
                    while (cursor.MoveNext())
                        (byId[IdOf(cursor).Low], batches[IdOf(cursor).Low]) = (score(), cursor.Batch);
                }
            }
        );

        Assert.Equal(Vectors(scored), byId);
        Assert.Equal(shuffles, !batches.SequenceEqual(batches.Order()));
    }

    [Fact]
    public void AnErrorSaysWhenItsRowNumberIsNotThatOfTheData()
    {
        IDataView scored = _model.Transform(new Table().Scalars("X", [0, 0, 0, float.PositiveInfinity]));
        using DataViewRowCursor odd = scored.GetRowCursorSet(scored.Schema, 2)[1];
        Assert.True(odd.MoveNext() && odd.MoveNext());

        Refuses<InvalidDataException>(() => Vectors(scored), "row 3 (counting from 0):");
        Refuses<InvalidDataException>(
            Getter(odd, "Score"),
            "row 1 (counting from 0, in the order of a parallel or shuffled cursor)"
        );
    }

    [Fact]
    public void AGetterFillsTheCallersBufferAndKeepsNoHoldOfIt()
    {
        IDataView scored = _model.Transform(_data);
        using DataViewRowCursor cursor = scored.GetRowCursor(scored.Schema);
        ValueGetter<VBuffer<float>> get = cursor.GetGetter<VBuffer<float>>(scored.Schema["Score"]);
        float[] mine = new float[20];
        var sparse = new VBuffer<float>(100, 2, mine, [3, 50]);
        cursor.MoveNext();

        get(ref sparse);

        Assert.True(sparse.IsDense);
        Assert.Equal(Vectors(scored)[0], mine[..8]);
        Array.Clear(mine);
        Assert.Equal(Vectors(scored)[0], Getter(cursor, "Score")());
    }

    [Fact]
    public void APredictionEngineScoresLikeTransformAndOutlivesABadRow()
    {
        using var engine = Context.Model.CreatePredictionEngine<Input, Output>(Load(Save(_model)));

        Refuses<InvalidDataException>(
            () => engine.Predict(new Input { X = float.NegativeInfinity }),
            "'X'",
            "infinite"
        );
        Assert.Equal(
            Vectors(_model.Transform(_data)),
            Floats(_data, "X").Select(x => engine.Predict(new Input { X = x }).Score)
        );
    }

    [Fact]
    public void AnErrorThroughAPredictionEngineHasNoRowNumber()
    {
        using var engine = Context.Model.CreatePredictionEngine<Input, Output>(_model);
        engine.Predict(new Input { X = 0.5f });

        Assert.DoesNotContain(
            "row",
            Refuses<InvalidDataException>(
                () => engine.Predict(new Input { X = float.NegativeInfinity }),
                "Column 'X': "
            ).Message
        );
    }

    [Fact]
    public void APredictionEngineRunsAWholeChainOnVariableCurves()
    {
        Series[] rows =
        [
            .. Uniform(40)
                .Select(
                    (u, row) =>
                        new Series
                        {
                            Values = Kind.Floats(Kind.Wave(u, 5 + (row % 3))),
                            Class = u < 0.5 ? "low" : "high",
                        }
                ),
        ];
        var model = Context
            .Transforms.Conversion.MapValueToKey("Label", "Class")
            .Append(
                Context.MulticlassClassification.Trainers.FrechetForest(featureColumnName: "Values", numberOfTrees: 30)
            )
            .Append(Context.Transforms.Conversion.MapKeyToValue("Class", "PredictedLabel"))
            .Fit(Context.Data.LoadFromEnumerable(rows));
        using var engine = Context.Model.CreatePredictionEngine<Series, Series>(model);

        Assert.Equal(
            rows.Select(row => row.Class),
            rows.Select(row => engine.Predict(new Series { Values = row.Values }).Class)
        );
        Assert.Contains(engine.Predict(new Series()).Class, rows.Select(row => row.Class));
    }

    [Fact]
    public void ADataFrameGoesInUnchangedAndComesOut()
    {
        float[][] curves = [.. Uniform(120).Select(u => Kind.Floats(Kind.Wave(u, 4)))];
        var frame = new DataFrame(
            new VBufferDataFrameColumn<float>("X", curves.Select(curve => new VBuffer<float>(4, [.. curve]))),
            new StringDataFrameColumn("Site", curves.Select((_, row) => row % 3 == 0 ? null : $"site {row % 3}")),
            new SingleDataFrameColumn("Y", curves.Select(curve => curve[0]))
        );

        DataFrame scored = Fit(frame, Y, FrechetColumn.Curve("X"), FrechetColumn.Category("Site"))
            .Transform(frame)
            .ToDataFrame(-1);

        Assert.Equal(curves, Vectors(frame, "X"));
        Assert.Equal(120, scored.Rows.Count);
        Assert.InRange(Context.Regression.Evaluate(scored, "Y").RSquared, 0.9, 1);
    }

    private static DataViewRowId IdOf(DataViewRow row)
    {
        DataViewRowId id = default;
        row.GetIdGetter()(ref id);
        return id;
    }

    private static Func<float[]> Getter(DataViewRow row, string column)
    {
        ValueGetter<VBuffer<float>> get = row.GetGetter<VBuffer<float>>(row.Schema[column]);
        VBuffer<float> buffer = default;
        return () =>
        {
            get(ref buffer);
            return [.. buffer.DenseValues()];
        };
    }

    private sealed class Input
    {
        public float X { get; set; }
    }

    private sealed class Output
    {
        public float[] Score { get; set; }
    }

    private sealed class Series
    {
        public float[] Values { get; set; }

        public string Class { get; set; }
    }
}
