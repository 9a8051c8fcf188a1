using FrechForest.ML.Data;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Curves;

/// <summary>
/// Marks on the columns of held-out rows. Those hold a stretch alone, so its beginning is not the row's start.
/// </summary>
internal static class StretchAnnotations
{
    private const string IsCountedName = "IsCountedFromStart";
    private const string FirstSlotName = "FirstSlot";

    /// <summary>For times that count from the start already.</summary>
    public static DataViewSchema.Annotations CountedFromStart() =>
        Of(IsCountedName, BooleanDataViewType.Instance, true);

    /// <summary>For values without times, of which the first had this index before the cut.</summary>
    public static DataViewSchema.Annotations BeginningAt(double slot) =>
        Of(FirstSlotName, NumberDataViewType.Double, slot);

    public static bool IsCountedFromStart(DataViewSchema.Column times) =>
        times.Annotation<bool>(IsCountedName) ?? false;

    public static double FirstSlot(DataViewSchema.Column values) => values.Annotation<double>(FirstSlotName) ?? 0;

    private static DataViewSchema.Annotations Of<T>(string name, PrimitiveDataViewType type, T value)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddPrimitiveValue(name, type, value);
        return builder.ToAnnotations();
    }
}
