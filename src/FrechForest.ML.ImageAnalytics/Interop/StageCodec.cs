using System.Runtime.CompilerServices;
using FrechForest.ML.ImageAnalytics;
using FrechForest.ML.ImageAnalytics.Interop;
using Microsoft.ML;
using Microsoft.ML.Runtime;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]
[assembly: LoadableClass(
    typeof(ColumnStage),
    typeof(StageCodec),
    null,
    typeof(SignatureLoadModel),
    "Images for Fréchet forests",
    StageCodec.LoaderSignature
)]

namespace FrechForest.ML.ImageAnalytics.Interop;

/// <summary>
/// Saves and loads the stages, which is this package's only use of ML.NET's internals. The format: the output's and the
/// input's name, whether the stage reads images, and if so the width, the height and whether it keeps colour.
/// </summary>
internal static class StageCodec
{
    public const string LoaderSignature = "FrechetImageStage";

    private const uint Version = 0x00010001;

    private static VersionInfo Header =>
        new("FRECHIMG", Version, Version, Version, "FrechForest.ML.ImageAnalytics", LoaderSignature);

    public static void Save(ModelSaveContext context, ColumnStage stage)
    {
        ArgumentNullException.ThrowIfNull(context);
        context.CheckAtModel();
        context.SetVersionInfo(Header);
        BinaryWriter writer = context.Writer;
        writer.Write(stage.OutputName);
        writer.Write(stage.InputName);
        writer.Write(stage is ImageToPixelsStage);
        if (stage is not ImageToPixelsStage { Grid: var grid })
            return;
        writer.Write(grid.Width);
        writer.Write(grid.Height);
        writer.Write(grid.HasColor);
    }

    /// <summary>ML.NET finds this method by its name and parameters.</summary>
    public static ColumnStage Create(IHostEnvironment environment, ModelLoadContext context)
    {
        context.CheckAtModel(Header);
        BinaryReader reader = context.Reader;
        try
        {
            var (output, input) = (reader.ReadString(), reader.ReadString());
            return reader.ReadBoolean()
                ? new ImageToPixelsStage(
                    output,
                    input,
                    PixelGrid.Checked(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean())
                )
                : new PixelsToImageStage(output, input);
        }
        catch (Exception cause) when (cause is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException($"The model's image stage is damaged: {cause.Message}", cause);
        }
    }
}
