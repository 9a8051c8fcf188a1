using System.Globalization;

namespace FrechForest.ML.Samples;

internal sealed class UsageException(string message) : Exception(message);

/// <summary>
/// The words after a command, checked against its usage line: at most one path, and options with a value each.
/// </summary>
internal sealed class Arguments
{
    private const int MostRepetitions = 10_000;
    private readonly Dictionary<string, string> _options = [];
    private readonly string _command;
    private readonly string? _path;

    public Arguments(string command, string usage, IEnumerable<string> words)
    {
        _command = command;
        var rest = new Queue<string>(words);
        while (rest.TryDequeue(out string? word))
        {
            bool isOption = word.StartsWith('-');
            if (!isOption && _path is null && usage != "")
                _path = word;
            else if (!isOption || !usage.Split(' ', '[').Contains(word))
                throw new UsageException($"'{command}' does not take '{word}'.");
            else if (!rest.TryDequeue(out string? value) || !_options.TryAdd(word, value))
                throw new UsageException($"{word} takes exactly one value.");
        }

        if (_path is null && usage is [not '[', ..])
            throw new UsageException($"'{command}' needs a {usage.Split(' ')[0]}.");
    }

    public int? Repetitions =>
        !_options.TryGetValue("--repetitions", out string? text) ? null
        : int.TryParse(text, out int count) && count is >= 1 and <= MostRepetitions ? count
        : throw new UsageException($"--repetitions must be a whole number from 1 to {MostRepetitions}, not '{text}'.");

    public string Required(string option) =>
        _options.GetValueOrDefault(option) ?? throw new UsageException($"'{_command}' needs {option}.");

    public double RequiredNumber(string option) =>
        double.TryParse(Required(option), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw new UsageException($"{option} must be a number such as 42 or 0.5, not '{Required(option)}'.");

    /// <summary>The value of <c>--only</c>, if it is given.</summary>
    public string? OneOf(IEnumerable<string> names) =>
        !_options.TryGetValue("--only", out string? name) || names.Contains(name)
            ? name
            : throw new UsageException($"--only must be one of {string.Join(", ", names)}, not '{name}'.");

    public string? Folder() =>
        _path is null || Directory.Exists(_path)
            ? _path
            : throw new DirectoryNotFoundException($"There is no folder '{_path}'.");

    /// <summary>The path, or the file of the usual name if the path is a folder.</summary>
    public string File(string? usualName = null)
    {
        string path = usualName is not null && Directory.Exists(_path) ? Path.Combine(_path, usualName) : _path!;
        return System.IO.File.Exists(path) ? path : throw new FileNotFoundException($"There is no file '{path}'.");
    }
}
