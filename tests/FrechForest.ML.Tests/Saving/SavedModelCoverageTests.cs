using System.Reflection;
using System.Text.RegularExpressions;
using FrechForest.Forests;
using FrechForest.ML.Columns;
using FrechForest.ML.Tests.Compatibility;
using FrechForest.Ridge;
using FrechForest.Spaces.Categories;
using FrechForest.Spaces.Curves;
using FrechForest.Spaces.Curves.Coordinates;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;

namespace FrechForest.ML.Tests.Saving;

/// <summary>
/// Training decides which parts a model keeps, so these tests check that the saved models hold those that they are
/// there to guard.
/// </summary>
public sealed class SavedModelCoverageTests
{
    private static readonly Assembly[] Library = [typeof(Forest).Assembly, typeof(FrechetTransformer).Assembly];

    [Fact]
    public void EachFolderHoldsFilesOfItsVersion()
    {
        Assert.Equal(81, SavedModel.All.Count(saved => saved.Version == 1));
        Assert.All(SavedModel.All, saved => Assert.Equal(saved.Version, Payload.InZip(saved.Zip()).Version));
    }

    [Fact]
    public void EveryPartThatCanBeSavedIsInSomeModelOfVersion2()
    {
        Type[] families =
        [
            typeof(FrechetTransformer),
            typeof(ColumnBinding),
            typeof(Feature),
            typeof(LabelCalibration),
            typeof(CoordinateMap),
            typeof(FilterBank),
            typeof(LabelChart),
            typeof(TangentChart),
            typeof(DistanceTerm),
            typeof(LevelMeans),
            typeof(ChannelDonors),
        ];
        var reached = new HashSet<object>(ReferenceEqualityComparer.Instance);
        foreach (SavedModel saved in SavedModel.All.Where(saved => saved.Version == 2))
            Reach(FrechetTransformer.LastIn(saved.Load()), reached);
        HashSet<Type> present =
        [
            .. reached
                .Select(part => part.GetType())
                .Select(type => type.IsGenericType ? type.GetGenericTypeDefinition() : type),
        ];

        Assert.All(
            Library
                .SelectMany(assembly => assembly.GetTypes())
                .Where(type => !type.IsAbstract && families.Any(type.IsAssignableTo)),
            type => Assert.True(present.Contains(type), $"No saved model has a {type.FullName}.")
        );
    }

    [Theory]
    [InlineData("forest-adaptive-regions")]
    [InlineData("ridge-adaptive-regions")]
    [InlineData("ensemble-adaptive-regions")]
    [InlineData("forest-curve-bands")]
    [InlineData("scoring-ridge-adaptive-regions")]
    public void RegionsReallyAdapt(string fixture) =>
        Assert.True(SavedModel.OfVersion2(fixture).Expected()["Radius"].Distinct().Count() > 1);

    [Theory]
    [InlineData("ensemble-(binary|colour-image)")]
    [InlineData("ensemble-(multiclass|.*classes)")]
    [InlineData("ensemble-survival")]
    [InlineData("ensemble-feature-")]
    [InlineData("ensemble-label-.*curve")]
    [InlineData("ensemble-label-(.*shape|direction|angle)")]
    public void SomeEnsembleOfEachSortReallyBlends(string pattern) =>
        Assert.Contains(BlendsOf(pattern), blend => blend.Forest is > 0 and < 1);

    [Theory]
    [InlineData("ridge-feature-scalars?$")]
    [InlineData("ridge-feature-.*curve")]
    [InlineData("ridge-curves-on-one-grid")]
    [InlineData("ridge-large-image")]
    [InlineData("ridge-colour-image")]
    public void SomeRidgeOfEachSortReallyHasPatterns(string pattern) =>
        Assert.Contains(BlendsOf(pattern), blend => blend.Patterns > 0);

    private static IEnumerable<FrechetBlend> BlendsOf(string pattern) =>
        SavedModel
            .All.Where(saved => Regex.IsMatch(saved.Name, $"/{pattern}"))
            .Select(saved => Learner.Of(saved.Load()).Blend);

    private static void Reach(object part, HashSet<object> reached)
    {
        if (part is Array array && !array.GetType().GetElementType().IsPrimitive && reached.Add(part))
        {
            foreach (object item in array)
                Reach(item, reached);
        }
        else if (
            part is not (null or Array)
            && Library.Contains(part.GetType().Assembly)
            && !part.GetType().IsEnum
            && reached.Add(part)
        )
        {
            const BindingFlags Own =
                BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
            for (Type type = part.GetType(); type is not null; type = type.BaseType)
                Array.ForEach(type.GetFields(Own), field => Reach(field.GetValue(part), reached));
        }
    }
}
