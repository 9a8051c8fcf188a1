// Copies assemblies with an allow-list of internal names made public, for the compiler's eyes only.
// Usage: ALLOW_LIST OUTPUT_FOLDER ASSEMBLY...   A line of the list is "Type" or "Type::Member".
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

HashSet<string> wanted = [.. File.ReadLines(args[0]).Where(line => line.Length > 0 && line[0] != '#')];
HashSet<string> missing = [.. wanted];
Directory.CreateDirectory(args[1]);
var copies = new Dictionary<string, byte[]>();
foreach (string path in args[2..])
{
    byte[] image = copies[Path.Combine(args[1], Path.GetFileName(path))] = File.ReadAllBytes(path);
    using var file = new PEReader(File.OpenRead(path));
    MetadataReader metadata = file.GetMetadataReader();

    void MakePublic(string name, EntityHandle handle, TableIndex table, int flagsOffset, int visibility)
    {
        if (!wanted.Contains(name))
            return;
        missing.Remove(name);
        int row =
            metadata.GetTableMetadataOffset(table)
            + ((MetadataTokens.GetRowNumber(handle) - 1) * metadata.GetTableRowSize(table));
        ref byte flags = ref image[file.PEHeaders.MetadataStartOffset + row + flagsOffset];
        flags = (byte)((flags & ~7) | visibility);
    }

    string NameOf(TypeDefinition type) =>
        type.IsNested
            ? $"{NameOf(metadata.GetTypeDefinition(type.GetDeclaringType()))}+{metadata.GetString(type.Name)}"
            : $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";

    foreach (TypeDefinitionHandle handle in metadata.TypeDefinitions)
    {
        TypeDefinition type = metadata.GetTypeDefinition(handle);
        string name = NameOf(type);
        MakePublic(
            name,
            handle,
            TableIndex.TypeDef,
            0,
            (int)(type.IsNested ? TypeAttributes.NestedPublic : TypeAttributes.Public)
        );
        foreach (FieldDefinitionHandle field in type.GetFields())
            MakePublic(
                $"{name}::{metadata.GetString(metadata.GetFieldDefinition(field).Name)}",
                field,
                TableIndex.Field,
                0,
                (int)FieldAttributes.Public
            );
        foreach (MethodDefinitionHandle method in type.GetMethods())
            MakePublic(
                $"{name}::{metadata.GetString(metadata.GetMethodDefinition(method).Name)}",
                method,
                TableIndex.MethodDef,
                6,
                (int)MethodAttributes.Public
            );
    }
}

if (missing.Count > 0)
{
    Console.Error.WriteLine($"error: ML.NET no longer has {string.Join(", ", missing)}.");
    return 1;
}

foreach (var (path, image) in copies)
    File.WriteAllBytes(path, image);
return 0;
