using System.Globalization;
using System.Text;
using Microsoft.ML;

namespace FrechForest.ML.Tests.Loading;

public sealed class FileSpellingTests : LoaderTest
{
    private const string Clean = "id,t,y\nZoé,1,1234.5\nZoé,2,-0.25\n";
    private const string Expected = "id='Zoé' t=[1 2] y=[1234.5 -0.25]";

    [Theory]
    [InlineData(Clean)]
    [InlineData("id,t,y\r\nZoé,1,1234.5\rZoe\u0301,2,-0.25")]
    [InlineData("id;t;y;;\nZoé;1;1234,5;;\n;;;;\n   \nZoé;2;-0,25;;\n;;;;\n")]
    [InlineData("id\tt\ty\nZoé\t1\t1\u00A0234,5\nZoé\t2\t\u22120,25\n")]
    [InlineData("id|t|y\nZoé|1|1'234.5\nZoé|2|-.25\n\u001A")]
    [InlineData("sep=;\nid;t;y\nZoé;1;1.234,5\nZoé;2;-0,25\n")]
    [InlineData("Visits, by \"id\"\n\n ID , T , y \n Zoé , 1 , \"1,234.5\" \n\"Zoé\",\"2\",\"-2.5E-1\"\n")]
    [InlineData("id,,t,y\nZoé,,1,\"1234,5\"\nZoé,,2,\"-0,25\"\n")]
    [InlineData("  id \u00A0 t\t y\n Zoé  1  1234.5 \n \"Zoé\"  2   -0.25\n")]
    [InlineData("# made by a,\"script\nid,t,y\nZoé,1,1234.5\n# a pause, of, \"days\nZoé,2,-0.25\n#end")]
    [InlineData("# id,t,y\nZoé,1,1234.5\nZoé,2,-0.25\n")]
    [InlineData("# saved by NumPy\n# id t y\nZoé 1 1234.5\nZoé 2 -0.25\n")]
    [InlineData("id,t,y\nZoé,1,1234.5,\nZoé,2,-0.25,\n")]
    public void EverySpellingGivesTheSameData(string text) => Assert.Equal(Expected, Show(Load(text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void EncodingsAreRecognised(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var path = Write([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        Assert.Equal(Expected, Show(Context.Data.LoadCurvesFromTextFile(path, "id", "t")));
    }

    [Theory]
    [InlineData(1251, "Иван")]
    [InlineData(1250, "Michał")]
    [InlineData(932, "東京")]
    [InlineData(936, "京")]
    public void OtherCodePagesAreAskedFor(int codePage, string name)
    {
        var path = Write(
            CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"id,t\r\na,1\r\n{name},1\r\n")
        );
        Refuses(() => Context.Data.LoadCurvesFromTextFile(path, "id", "t"), "line 3", "CodePage");
        Assert.Equal(
            $"'a' / '{name}'",
            Show(Context.Data.LoadCurvesFromTextFile(path, "id", "t", new() { CodePage = codePage }), "id")
        );
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void TheCultureDoesNotMatter(string name)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            Assert.Equal("id='a' t=[0d 31d] y=[1.5 -2]", Show(Load("ID,T,y\na,1 Jan 1970,1.5\na,1970-02-01,-2")));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void QuotesFollowTheStandardAndStrayOnesAreText() =>
        Assert.Equal("'a,\"b\"\nc' / '5'11\"'", Show(Load("id,t\n\"a,\"\"b\"\"\nc\",1\n5'11\",1"), "id"));

    [Fact]
    public void AnUnnamedColumnWithValuesIsKept() =>
        Assert.Equal("Column1=[1 2] id='a' t=[5 6]", Show(Load("\"\",id,t\n1,a,5\n2,a,6")));

    [Theory]
    [InlineData("id,t,y\na,1,\"1,234\"", "line 2", "DecimalSeparator")]
    [InlineData("id;t;y\na;1;1.234", "line 2", "DecimalSeparator")]
    [InlineData("id;t;y\na;1;1.5\na;2;2,5", "line 3", "line 2", "decimal comma")]
    [InlineData("id,t,y\na,1,2\na,2,\"x\na,3,4\n", "line 3", "not closed")]
    [InlineData("id,t,y\na,1,\"x\"y\n", "line 2", "closing quote")]
    [InlineData("id,t,y,y\na,1,2,3", "line 1", "two columns")]
    [InlineData("title\r\n\r\nid,t,y\r\n\"a\r\nb\",1,2\r\n\r\na,2,3\ra,3,x\n", "line 8, column 'y'")]
    [InlineData("id,time,y\na,1,2", "'t'", "Line 1 has 'id', 'time', 'y'")]
    [InlineData("id:t:y\na:1:2", "Separator")]
    [InlineData("PK\u0003\u0004....", "workbook")]
    [InlineData("", "empty")]
    public void WhatCannotBeReadIsNamed(string text, params string[] words) => Refuses(() => Load(text), words);

    [Fact]
    public void OptionsSettleSeparators()
    {
        Assert.Equal("1.234", Show(Load("id;t;y\na;1;1,234", new() { DecimalSeparator = ',' }), "y"));
        Assert.Equal("1234", Show(Load("id;t;y\na;1;1,234", new() { DecimalSeparator = '.' }), "y"));
        Assert.Equal("id='a b' t=[1] y=2", Show(Load("id t y\n\"a b\" 1 2", new() { Separator = ' ' })));
    }
}
