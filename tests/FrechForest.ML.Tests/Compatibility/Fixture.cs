using Microsoft.ML;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>
/// How to make one saved model of format version 2. Once its files are released they are the test, and this is only
/// their provenance.
/// </summary>
/// <param name="Name">The name of its files.</param>
/// <param name="Make">Gives a small model, and rows that it has not seen.</param>
internal sealed record Fixture(string Name, Func<(ITransformer Model, IDataView Input)> Make)
{
    // Between them they have each code of packed trees, and each part that a model for scoring only keeps.
    private static readonly string[] AlsoForScoringOnly =
    [
        "forest-adaptive-regions",
        "ridge-adaptive-regions",
        "ensemble-adaptive-regions",
        "forest-curve-bands",
        "forest-binary",
        "ridge-binary",
        "ensemble-multiclass",
        "forest-gaps",
        "forest-groups-and-weights",
        "forest-many-levels",
        "ensemble-sparse",
        "ensemble-survival-landmark",
        "ensemble-feature-long-curve",
        "ensemble-label-warping",
        "forest-large-image",
        "forest-exact-shape",
        "forest-purely-random",
        "forest-no-splits",
        "tree-gaps",
        "resaved-weighted",
    ];

    // Version 2 has flags that keep the arithmetic of these.
    private static readonly string[] FromVersion1 =
    [
        "weighted",
        "chosen-times",
        "feature-image",
        "feature-trajectory",
        "label-byte-image",
        "label-samples",
        "label-sparse-curve",
    ];

    public static IReadOnlyList<Fixture> All { get; } = List();

    private static Fixture[] List()
    {
        Fixture[] whole =
        [
            .. KindRecipes.All.Concat(CaseRecipes.All).Select(recipe => new Fixture(recipe.Name, recipe.Train)),
            .. FromVersion1.Select(name => new Fixture($"resaved-{name}", () =>
                (new SavedModel(name).Load(), new SavedModel(name).Input())
            )),
        ];
        return
        [
            .. whole,
            .. AlsoForScoringOnly.Select(name => whole.Single(fixture => fixture.Name == name).ForScoringOnly()),
        ];
    }

    private Fixture ForScoringOnly() => new($"scoring-{Name}", () =>
        {
            var (model, input) = Make();
            return (((FrechetTransformer)model).ToScoringOnly(), input);
        });
}
