using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FrechForest.Docs.Tests;

/// <summary>Compiles the examples of a page as a user's program, which sees only the public API.</summary>
internal static class Examples
{
    /// <summary>An example may leave a variable, function or field for the reader to use or fill.</summary>
    private static readonly string[] AllowedWarnings = ["CS0168", "CS0219", "CS0649", "CS8321"];

    /// <summary>A page may repeat a using, and a package may be built against an older framework.</summary>
    private static readonly string[] IrrelevantWarnings = ["CS0105", "CS1701", "CS1702"];

    private static readonly CSharpCompilationOptions Options = new(
        OutputKind.ConsoleApplication,
        nullableContextOptions: NullableContextOptions.Enable,
        specificDiagnosticOptions: AllowedWarnings
            .Concat(IrrelevantWarnings)
            .ToDictionary(id => id, _ => ReportDiagnostic.Suppress)
    );

    /// <summary>The framework and all that this test project references.</summary>
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>The compiler's errors and warnings, each with its line in the page.</summary>
    public static IEnumerable<string> Faults(Page page)
    {
        var program = new PageProgram(page);
        IEnumerable<Diagnostic> diagnostics =
            program.SyntaxErrors.Count > 0 ? program.SyntaxErrors : Compile(program.Source);
        return diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(Describe);
    }

    private static ImmutableArray<Diagnostic> Compile(string source) =>
        CSharpCompilation.Create("Example", [CSharpSyntaxTree.ParseText(source)], References, Options).GetDiagnostics();

    private static string Describe(Diagnostic diagnostic)
    {
        FileLinePositionSpan place = diagnostic.Location.GetMappedLineSpan();
        string message = diagnostic.GetMessage(CultureInfo.InvariantCulture);
        return $"{place.Path}({place.StartLinePosition.Line + 1}): {diagnostic.Id} {message}";
    }
}
