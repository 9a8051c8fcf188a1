using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Loading;

public sealed class DataViewContractTests : LoaderTest
{
    private readonly IDataView _data;

    public DataViewContractTests() =>
        _data = Load("id,t,n\n" + string.Concat(Enumerable.Range(0, 50).Select(id => $"{id},1,{id}\n{id},2,{id}\n")));

    [Fact]
    public void OnlyActiveColumnsOfTheRightTypeHaveGetters()
    {
        using var cursor = _data.GetRowCursor([_data.Schema["n"]]);
        Assert.Equal([false, false, true], _data.Schema.Select(cursor.IsColumnActive));
        Assert.Throws<InvalidOperationException>(() => cursor.GetGetter<VBuffer<float>>(_data.Schema["t"]));
        Assert.Throws<InvalidOperationException>(() => cursor.GetGetter<double>(_data.Schema["n"]));
    }

    [Fact]
    public void ACursorIsOnNoRowBeforeAndAfter()
    {
        using var cursor = _data.GetRowCursor(_data.Schema);
        var (getter, value) = (cursor.GetGetter<float>(_data.Schema["n"]), 0f);
        Assert.Throws<InvalidOperationException>(() => getter(ref value));
        for (var row = 0; cursor.MoveNext(); row++)
            Assert.Equal(row, cursor.Position);
        Assert.Equal((-1, false), (cursor.Position, cursor.MoveNext()));
        Assert.Throws<InvalidOperationException>(() => getter(ref value));
    }

    [Fact]
    public void RowIdsAreDistinctAndSurviveShuffling()
    {
        var (plain, shuffled) = (Rows(null), Rows(new Random(1)));
        Assert.Equal(50, plain.DistinctBy(row => row.Id).Count());
        Assert.NotEqual(plain, shuffled);
        Assert.Equal(plain, shuffled.OrderBy(row => row.Value));
    }

    [Fact]
    public void WritingIntoABufferLeavesTheDataAlone()
    {
        using (var cursor = _data.GetRowCursor(_data.Schema))
        {
            var buffer = new VBuffer<float>(9, 1, [5], [3]);
            cursor.MoveNext();
            cursor.GetGetter<VBuffer<float>>(_data.Schema["t"])(ref buffer);
            Assert.Equal([1, 2], buffer.DenseValues());
            VBufferEditor.CreateFromBuffer(ref buffer).Values.Fill(-1);
        }
        Assert.Equal([1, 2], _data.GetColumn<float[]>("t").First());
    }

    [Fact]
    public void SplittingAndCachingKeepTheRows()
    {
        var split = Context.Data.TrainTestSplit(_data, testFraction: 0.3);
        Assert.Equal(
            _data.GetColumn<float>("n"),
            split.TrainSet.GetColumn<float>("n").Concat(split.TestSet.GetColumn<float>("n")).Order()
        );
        Assert.Equal(Show(_data), Show(Context.Data.Cache(_data)));
    }

    private List<(DataViewRowId Id, float Value)> Rows(Random? random)
    {
        using var cursor = Assert.Single(_data.GetRowCursorSet(_data.Schema, 4, random));
        var (getId, getValue, rows) = (
            cursor.GetIdGetter(),
            cursor.GetGetter<float>(_data.Schema["n"]),
            new List<(DataViewRowId, float)>()
        );
        while (cursor.MoveNext())
        {
            (DataViewRowId Id, float Value) row = default;
            getId(ref row.Id);
            getValue(ref row.Value);
            rows.Add(row);
        }
        return rows;
    }
}
