using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using FrechForest.Storage;

namespace FrechForest.Spaces.Custom;

/// <summary>Saves a user's space by name and settings, and constructs only types that are marked as spaces.</summary>
internal static class CustomSpaceCodec
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static bool IsMarked(Type type) =>
        type is { IsAbstract: false, IsGenericType: false }
        && IsPlainName(type.FullName!)
        && type.IsDefined(typeof(FrechetSpaceAttribute), inherit: false);

    public static void Write<T>(ModelWriter writer, IMetricSpace<T> space)
    {
        Type type = space.GetType();
        writer.WriteText(type.Assembly.GetName().Name!);
        writer.WriteText(type.FullName!);
        try
        {
            writer.WriteText(JsonSerializer.Serialize(space, type, Json));
        }
        catch (Exception cause) when (cause is JsonException or NotSupportedException)
        {
            throw new InvalidOperationException(
                $"The public properties and fields of the space {type.Name} cannot be written as JSON. "
                    + $"Keep its settings as plain data, and mark the rest [JsonIgnore]. {cause.Message}",
                cause
            );
        }
    }

    public static IMetricSpace<T> Read<T>(ModelReader reader)
    {
        string assemblyName = reader.ReadText(),
            typeName = reader.ReadText(),
            settings = reader.ReadText();
        ModelReader.Require(
            IsPlainName(assemblyName) && IsPlainName(typeName),
            "the name of a custom space is not a plain name"
        );
        Type type = FindType(assemblyName, typeName)
            ?? throw new InvalidDataException(
                $"The model uses the custom space {typeName}, which was not found. "
                    + $"Reference the assembly {assemblyName} from the application."
            );
        if (!IsMarked(type) || !type.IsAssignableTo(typeof(IMetricSpace<T>)))
            throw new InvalidDataException(
                $"The model names {typeName} as a space, "
                    + $"but it is not an IMetricSpace<{typeof(T).Name}> marked with [FrechetSpace]."
            );
        try
        {
            return (IMetricSpace<T>?)JsonSerializer.Deserialize(settings, type, Json)
                ?? throw new JsonException("They are null.");
        }
        catch (Exception cause)
            when (cause is JsonException or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            // No inner exception: ML.NET wraps this one, and callers reach it with GetBaseException.
            throw new InvalidDataException(
                $"The custom space {typeName} cannot be rebuilt from its saved settings. {cause.Message}"
            );
        }
    }

    /// <summary>The space as a saved model would give it back.</summary>
    public static IMetricSpace<T> RoundTrip<T>(IMetricSpace<T> space)
    {
        var writer = new ModelWriter();
        Write(writer, space);
        try
        {
            return Read<T>(new ModelReader(writer.ToChunks()));
        }
        catch (InvalidDataException cause)
        {
            throw new InvalidOperationException(
                $"A model with the space {space.GetType().Name} could not be loaded again, so it is not saved. "
                    + $"{cause.Message}",
                cause
            );
        }
    }

    /// <summary>
    /// No path, and no generic argument or array suffix that would make the runtime resolve other types.
    /// </summary>
    private static bool IsPlainName(string name) =>
        name.Length is > 0 and <= 1024
        && name[0] != '.'
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_' or '+' or '-' or ' ');

    private static Type? FindType(string assemblyName, string typeName)
    {
        try
        {
            Assembly assembly = Array.Find(AppDomain.CurrentDomain.GetAssemblies(), loaded =>
                loaded.GetName().Name == assemblyName
            ) ?? Assembly.Load(new AssemblyName { Name = assemblyName });
            return assembly.GetType(typeName);
        }
        catch (Exception cause) when (cause is IOException or BadImageFormatException or ArgumentException)
        {
            return null;
        }
    }
}
