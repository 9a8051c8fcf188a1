using System.Globalization;
using FrechForest.PackageCheck;
using Microsoft.ML;
using Microsoft.ML.Data;

// `train FOLDER` saves some models there, each NAME.zip with its data as NAME.idv. `score FOLDER` prints every float
// that such models give, with all its digits, so that two runtimes can be compared.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args[0] == "version")
{
    Console.WriteLine(Environment.Version);
    return;
}

var ml = new MLContext(seed: 1);
if (args[0] == "train")
{
    Models.TrainInto(ml, args[1]);
    return;
}

foreach (string path in Directory.GetFiles(args[1], "*.zip").Order(StringComparer.Ordinal))
{
    IDataView data = ml.Data.LoadFromBinary(Path.ChangeExtension(path, ".idv"));
    IDataView scored = ml.Model.Load(path, out _).Transform(data);
    foreach (DataViewSchema.Column column in scored.Schema.Skip(data.Schema.Count))
    {
        IEnumerable<float> values = column.Type switch
        {
            VectorDataViewType vector when vector.ItemType.RawType == typeof(float) => scored
                .GetColumn<float[]>(column)
                .SelectMany(row => row),
            { RawType: var type } when type == typeof(float) => scored.GetColumn<float>(column),
            _ => [],
        };
        Console.WriteLine($"{Path.GetFileName(path)} {column.Name}: {string.Join(' ', values)}");
    }
}
