namespace FrechForest.ML.Columns;

/// <summary>The prediction for the current row, computed when first asked for. One cursor owns it.</summary>
internal abstract class Prediction
{
    /// <summary>A mean of the training labels; null when the row has no prediction.</summary>
    public abstract object? Mean { get; }

    /// <summary>The times at which a curve is wanted, if the caller chose them.</summary>
    public abstract double[]? Times { get; }

    /// <summary>How many times as wide as the calibration's own the row's region is.</summary>
    public abstract double ErrorScale { get; }

    /// <summary>The row's place among the training labels, in a view of the training rows.</summary>
    public virtual int? TrainingRow => null;

    /// <summary>The training rows with the largest weights, by their position in the training data.</summary>
    public virtual (int Row, double Weight)[] Neighbors => [];

    /// <summary>How unlike the training rows the row is, from 0 to 1.</summary>
    public virtual double Novelty => double.NaN;

    /// <summary>The row's leaf in each tree.</summary>
    public virtual int[] Leaves => [];
}
