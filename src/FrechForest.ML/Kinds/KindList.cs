using FrechForest.ML.Columns;
using FrechForest.ML.Kinds.Categories;
using FrechForest.ML.Kinds.Classes;
using FrechForest.ML.Kinds.Covariances;
using FrechForest.ML.Kinds.Curves;
using FrechForest.ML.Kinds.Custom;
using FrechForest.ML.Kinds.Directions;
using FrechForest.ML.Kinds.Distributions;
using FrechForest.ML.Kinds.Images;
using FrechForest.ML.Kinds.Scalars;
using FrechForest.ML.Kinds.Shapes;
using FrechForest.ML.Kinds.Survival;
using FrechForest.ML.Kinds.Vectors;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds;

/// <summary>Every kind of object, and the saving of a binding under its kind's number.</summary>
internal static class KindList
{
    /// <summary>A kind's place here is its number in saved models, so a new one goes last.</summary>
    private static readonly (Type Binding, Func<ModelReader, ColumnBinding> Load)[] Kinds =
    [
        (typeof(ScalarBinding), ScalarBinding.LoadSettings),
        (typeof(CategoryBinding), CategoryBinding.LoadSettings),
        (typeof(CurveBinding), CurveBinding.LoadSettings),
        (typeof(VectorBinding), VectorBinding.LoadSettings),
        (typeof(ImageBinding), ImageBinding.LoadSettings),
        (typeof(ShapeBinding), ShapeBinding.LoadSettings),
        (typeof(DistributionBinding), DistributionBinding.LoadSettings),
        (typeof(CovarianceBinding), CovarianceBinding.LoadSettings),
        (typeof(DirectionBinding), DirectionBinding.LoadSettings),
        (typeof(CustomBinding<>), CustomCell.LoadBinding),
        (typeof(ClassBinding), ClassBinding.LoadSettings),
        (typeof(SurvivalBinding), SurvivalBinding.LoadSettings),
        (typeof(WideScalarsBinding), WideScalarsBinding.LoadSettings),
    ];

    public static int NumberOf(ColumnBinding binding)
    {
        Type type = binding.GetType();
        Type listed = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        int number = Array.FindIndex(Kinds, kind => kind.Binding == listed);
        return number >= 0 ? number : throw new InvalidOperationException($"{type.Name} is not in the list of kinds.");
    }

    public static void Save(ModelWriter writer, ColumnBinding binding)
    {
        writer.WriteInteger(NumberOf(binding));
        binding.SaveSettings(writer);
    }

    public static ColumnBinding Load(ModelReader reader) =>
        Kinds[reader.ReadInteger(0, Kinds.Length - 1, "a column's kind")].Load(reader);
}
