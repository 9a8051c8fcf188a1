using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using FrechForest.ML;
using FrechForest.Spaces;

namespace FrechForest.Api.Tests;

/// <summary>Dependencies between folders run one way, as docs/architecture.md draws them.</summary>
public sealed class LayeringTests
{
    private const string Core = "FrechForest.Core";
    private const string ML = "FrechForest.ML";

    /// <summary>Each folder may use those before it. A subfolder that is not listed belongs to its parent.</summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        [Core] =
            "Runtime Storage Numerics Spaces Spaces/Features Spaces/Labels Spaces/Points Spaces/* Learning Trees Forests Ridge Ensembles Explanations".Split(
                ' '
            ),
        [ML] = (
            "Interop Data Loading Loading/Views Loading/Cells Loading/Sources Loading/Tables Loading/Ts "
            + "Loading/Saving Loading/Catalog Drawings Columns Kinds/Points Kinds/* Kinds "
            + "Models Scoring Inspection Transformers Training Evaluation"
        ).Split(' '),
    };

    /// <summary>Arrows that the order alone would allow, but that must not be.</summary>
    private static readonly (string From, string To)[] Forbidden = [("Ridge", "Trees"), ("Ridge", "Forests")];

    private static readonly SourceFile[] Files = [.. SourceFile.All()];

    private static readonly Lazy<Architecture> Compiled = new(() =>
        new ArchLoader().LoadAssemblies(typeof(Curve).Assembly, typeof(FrechetColumn).Assembly).Build()
    );

    [Theory]
    [InlineData(Core)]
    [InlineData(ML)]
    public void EachFolderUsesOnlyThoseBeforeIt(string project) => Assert.Empty(Violations(project, Layers[project]));

    [Theory]
    [InlineData(Core, "Trees", "Forests")]
    [InlineData(ML, "Models", "Scoring")]
    [InlineData(ML, "Inspection", "Transformers")]
    public void AReversedArrowIsFound(string project, string lower, string upper)
    {
        string[] swapped =
        [
            .. Layers[project]
                .Select(layer =>
                    layer == lower ? upper
                    : layer == upper ? lower
                    : layer
                ),
        ];
        Assert.Contains(Violations(project, swapped), violation =>
            violation.StartsWith($"{upper} uses {lower}", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void InternalTypesTakeTheirFoldersNamespace()
    {
        IEnumerable<SourceFile> internals = Files.Where(file =>
            !file.HasPublicType && !file.Namespace.StartsWith("System", StringComparison.Ordinal)
        );
        Assert.All(internals, file => Assert.Equal(file.FolderNamespace, file.Namespace));
        Assert.All(Files, file => Assert.DoesNotContain("global using", file.Code, StringComparison.Ordinal));
    }

    /// <summary>A kind's internal types can only be reached by naming its namespace.</summary>
    [Fact]
    public void OnlyTheKindsAndTheirListKnowAKind()
    {
        static bool IsInKind(SourceFile file) =>
            Layers.TryGetValue(file.Project, out string[]? layers) && LayerOf(file.Folder, layers).EndsWith('*');
        string[] kinds = [.. Files.Where(IsInKind).Select(file => file.FolderNamespace).Distinct()];
        IEnumerable<SourceFile> outside = Files.Where(file =>
            !IsInKind(file) && !file.Folder.StartsWith("Kinds", StringComparison.Ordinal)
        );

        Assert.Contains("FrechForest.ML.Kinds.Curves", kinds);
        Assert.All(outside, file =>
            Assert.DoesNotContain(kinds, kind => Regex.IsMatch(file.Code, $@"{Regex.Escape(kind)}\b"))
        );
    }

    /// <summary>Public types share a namespace, so a type's layer is found from the file that declares it.</summary>
    private static string[] Violations(string project, string[] layers)
    {
        Dictionary<string, string> layerOf = Files
            .Where(file => file.Project == project && file.Folder != "")
            .SelectMany(file =>
                file.Types.Select(type => (Type: $"{file.Namespace}.{type}", Layer: LayerOf(file.Folder, layers)))
            )
            .DistinctBy(entry => entry.Type)
            .ToDictionary();
        string? Find(IType type) =>
            type is GenericParameter ? null : layerOf.GetValueOrDefault(Regex.Replace(type.FullName, @"[`+/\[].*", ""));
        bool IsAllowed(string from, string to) =>
            from == to
            || (
                Array.IndexOf(layers, to) < Array.IndexOf(layers, from)
                && !Forbidden.Contains((from, to))
                && (IsLoading(from) ? IsLoading(to) || to is "Data" or "Interop" : !IsLoading(to))
            );

        Assert.All(layerOf.Values, layer => Assert.Contains(layer, layers));
        IEnumerable<string> violations =
            from type in Compiled.Value.Types
            from dependency in type.Dependencies
            from target in dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
            let arrow = (From: Find(type), To: Find(target))
            where arrow is (not null, not null) && !IsAllowed(arrow.From, arrow.To)
            select $"{arrow.From} uses {arrow.To}: {type.Name} → {target.Name}";
        return [.. violations.Distinct()];
    }

    /// <summary>Loading uses only Data and Interop, and nothing uses it.</summary>
    private static bool IsLoading(string layer) => layer.StartsWith("Loading", StringComparison.Ordinal);

    private static string LayerOf(string folder, string[] layers)
    {
        string[] parts = folder.Split('/');
        string[] candidates = parts.Length == 1 ? [] : [$"{parts[0]}/{parts[1]}", $"{parts[0]}/*"];
        return candidates.FirstOrDefault(layers.Contains) ?? parts[0];
    }
}
