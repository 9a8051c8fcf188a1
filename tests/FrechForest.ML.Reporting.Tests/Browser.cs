using PuppeteerSharp;

namespace FrechForest.ML.Reporting.Tests;

/// <summary>A headless Chromium that the tests of a class share.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "chromium.exe"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private IBrowser? _browser;

    public static string? Executable { get; } =
        Environment.GetEnvironmentVariable("CHROMIUM_PATH") is { Length: > 0 } path
            ? path
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);

    public static string? ReasonToSkip =>
        Executable is not null || Repository.ForbidsSkips
            ? null
            : "Needs Chromium: put it on PATH or set CHROMIUM_PATH.";

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    /// <summary>Opens a document from a file, and lists whatever else it asks for or complains of.</summary>
    internal async Task<(IPage Page, List<string> Incidents)> Open(
        string content,
        string extension = "html",
        int width = 1140
    )
    {
        // Chromium does not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        _browser ??= await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Executable
                    ?? throw new InvalidOperationException("Chromium is neither on PATH nor in CHROMIUM_PATH."),
                Args =
                [
                    .. sandbox,
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
                Timeout = 120_000,
            }
        );

        string file = Path.Combine(_folder.FullName, $"{Guid.NewGuid()}.{extension}"),
            address = new Uri(file).AbsoluteUri;
        await File.WriteAllTextAsync(file, content);
        IPage page = await _browser.NewPageAsync();
        var incidents = new List<string>();
        page.Request += (_, sent) =>
            incidents.AddRange(
                sent.Request.Url == address || sent.Request.Url.StartsWith("data:", StringComparison.Ordinal)
                    ? []
                    : [sent.Request.Url]
            );
        page.Console += (_, logged) => incidents.Add(logged.Message.Text);
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await page.GoToAsync(address, timeout: 120_000);
        return (page, incidents);
    }
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.ReasonToSkip;
}

internal sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Browser.ReasonToSkip;
}
