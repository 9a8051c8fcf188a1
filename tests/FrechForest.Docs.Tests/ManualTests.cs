namespace FrechForest.Docs.Tests;

/// <summary>Every page of the manual. <see cref="PageProgram"/> says how its examples fit together.</summary>
public sealed class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages), DisableDiscoveryEnumeration = true)]
    public void ExamplesCompile(string page) => AssertNone(Examples.Faults(Page.Read(page)));

    [Theory]
    [MemberData(nameof(Pages), DisableDiscoveryEnumeration = true)]
    public void LinksResolve(string page) => AssertNone(Links.Broken(Page.Read(page)));

    // Assert.Empty would cut the messages short.
    private static void AssertNone(IEnumerable<string> faults)
    {
        string report = string.Join('\n', faults);
        Assert.True(report.Length == 0, report);
    }
}
