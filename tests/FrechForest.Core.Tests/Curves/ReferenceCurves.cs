using System.Text.Json;
using FrechForest.Spaces;

namespace FrechForest.Core.Tests.Curves;

/// <summary>Made-up curves with the values that the R package kmlShape 0.9.5 computes for them.</summary>
internal static class ReferenceCurves
{
    public static JsonElement[] Read(string name) =>
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Reference", name))
                .Select(line => JsonDocument.Parse(line).RootElement),
        ];

    public static double Number(this JsonElement line, string name) => line.GetProperty(name).GetDouble();

    public static Curve Curve(this JsonElement line, string times, string values) =>
        new(Floats(line, times), Floats(line, values));

    private static float[] Floats(JsonElement line, string name) =>
        [
            .. line.GetProperty(name)
                .EnumerateArray()
                .Select(item => item.ValueKind == JsonValueKind.Null ? float.NaN : item.GetSingle()),
        ];
}
