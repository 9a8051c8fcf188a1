using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Samples;

/// <summary>
/// A model's held-out error beside that of repeating the last value before the cut, on the subjects that have both.
/// Each is a subject's mean squared error over their later values, averaged over the subjects.
/// </summary>
internal sealed record CarriedForward(int Subjects, double ModelError, double Error)
{
    /// <param name="data">The training data, with each subject's values in order of time.</param>
    /// <param name="heldOut">The model's held-out predictions of it.</param>
    /// <param name="value">The curve whose later part is the label.</param>
    /// <param name="score">The column of predictions.</param>
    public static CarriedForward Beside(IDataView data, IDataView heldOut, string value, string score = "Score")
    {
        var rows = Curves(data, value).Zip(Curves(heldOut, value), Curves(heldOut, score));
        var errors = new List<(double Model, double Carried)>();
        foreach (var (all, later, predicted) in rows)
        {
            double last = all[..^later.Length].LastOrDefault(double.IsFinite, double.NaN);
            double modelError = MeanSquare(later, predicted);
            if (!double.IsNaN(last) && !double.IsNaN(modelError))
                errors.Add((modelError, MeanSquare(later, later.Select(_ => last))));
        }

        return errors.Count == 0
            ? new(0, double.NaN, double.NaN)
            : new(errors.Count, errors.Average(error => error.Model), errors.Average(error => error.Carried));
    }

    private static double MeanSquare(double[] observed, IEnumerable<double> predicted) =>
        observed
            .Zip(predicted)
            .Where(pair => !double.IsNaN(pair.First))
            .Select(pair => Math.Pow(pair.First - pair.Second, 2))
            .DefaultIfEmpty(double.NaN)
            .Average();

    /// <summary>The loader gives doubles where floats would lose digits.</summary>
    private static IEnumerable<double[]> Curves(IDataView data, string name) =>
        data.Schema[name].Type is VectorDataViewType { ItemType.RawType: var type } && type == typeof(double)
            ? data.GetColumn<double[]>(name)
            : data.GetColumn<float[]>(name).Select(curve => Array.ConvertAll(curve, value => (double)value));
}
