namespace FrechForest.Docs.Tests;

/// <summary>The checks of the manual find what is wrong with a page, and say where.</summary>
public sealed class BrokenPageTests
{
    private const string Name = "docs/new-page.md";

    [Theory]
    [InlineData("model.NoSuchMethod();", "CS1061")]
    [InlineData("trainer.Fit(undeclared);", "CS0103")]
    [InlineData("trainer.Fit(\"data\");", "CS1503")]
    [InlineData("trainer.Fit(data)", "CS1002")]
    [InlineData("trainer.Fit(null);", "CS8625")]
    [InlineData("class Space : IMetricSpace<string> { }", "CS0535")]
    [InlineData("using No.Such.Namespace;", "CS0246")]
    public void ABrokenExampleIsReportedAtItsLine(string code, string error)
    {
        Page page = Page.Parse(Name, "# Title\n\n" + Block("// A comment\n" + code));

        Assert.StartsWith($"{Name}(5): {error}", Assert.Single(Examples.Faults(page)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("FrechForest.Limits")]
    [InlineData("Microsoft.ML.ModelLoadContext")]
    public void AnExampleCannotUseInternals(string type)
    {
        Page page = Page.Parse(Name, Block($"Console.WriteLine(typeof({type}));"));

        Assert.Contains("CS0122", Assert.Single(Examples.Faults(page)), StringComparison.Ordinal);
    }

    [Fact]
    public void ABlockSeesEarlierVariablesAndMayDeclareThemAnew()
    {
        string first = Block("int count = 1;");
        string second = Block("string model = \"shadows the shared one\"; count += model.Length;");

        Assert.Empty(Examples.Faults(Page.Parse(Name, first + second + first)));
        Assert.NotEmpty(Examples.Faults(Page.Parse(Name, second + first)));
    }

    [Fact]
    public void ACommentGivesVariables()
    {
        string example = Block("model.SaveReport(path);");

        Assert.Empty(Examples.Faults(Page.Parse(Name, "<!-- given: string path -->\n" + example)));
        Assert.NotEmpty(Examples.Faults(Page.Parse(Name, "<!-- given: int path -->\n" + example)));
    }

    [Theory]
    [InlineData("Console.WriteLine(ml);")]
    [InlineData("Console.WriteLine(new MLContext());")]
    public void AReadmeMustStandAlone(string code)
    {
        Assert.Empty(Examples.Faults(Page.Parse(Name, Block(code))));
        Assert.NotEmpty(Examples.Faults(Page.Parse("README.md", Block(code))));
    }

    [Theory]
    [InlineData("#the-ts-format-v2", true)]
    [InlineData("../README.md#manual", true)]
    [InlineData("../LICENSE", true)]
    [InlineData("https://example.org/page#part", true)]
    [InlineData("#no-such-heading", false)]
    [InlineData("../README.md#no-such-heading", false)]
    [InlineData("no-such-page.md", false)]
    [InlineData("../..", false)]
    public void ALinkMustLeadToAFileOrHeading(string url, bool resolves)
    {
        Page page = Page.Parse(Name, $"## The `.ts` format, v2\n\n| A |\n|---|\n| [link]({url}) |\n\n![image]({url})");

        Assert.Equal(resolves ? 0 : 2, Links.Broken(page).Count());
    }

    private static string Block(string code) => $"```csharp\n{code}\n```\n\n";
}
