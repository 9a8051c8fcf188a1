using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Interop;

/// <summary>The uses of what ML.NET keeps internal (dotnet/machinelearning issues 4911 and 6839).</summary>
internal static class MLNetInternals
{
    public const string LoaderSignature = "FrechetTransformer";

    // The payload has a version of its own, so this one need never change.
    private const uint HeaderVersion = 0x00010001;

    private static VersionInfo Header =>
        new("FRECHFOR", HeaderVersion, HeaderVersion, HeaderVersion, "FrechForest.ML", LoaderSignature);

    public static IHostEnvironment EnvironmentOf(object catalog)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return ((IInternalCatalog)catalog).Environment;
    }

    public static bool IsCanceled(IHost host) => host is ICancelable { IsCanceled: true };

    public static SchemaShape.Column ShapeColumn(
        string name,
        SchemaShape.Column.VectorKind kind,
        DataViewType itemType,
        bool isKey = false,
        IEnumerable<SchemaShape.Column>? annotations = null
    ) => new(name, kind, itemType, isKey, new SchemaShape(annotations ?? []));

    public static BinaryWriter BeginSave(ModelSaveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        context.CheckAtModel();
        context.SetVersionInfo(Header);
        return context.Writer;
    }

    public static BinaryReader BeginLoad(ModelLoadContext context)
    {
        context.CheckAtModel(Header);
        return context.Reader;
    }
}
