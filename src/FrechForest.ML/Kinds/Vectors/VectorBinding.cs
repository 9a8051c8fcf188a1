using FrechForest.ML.Columns;
using FrechForest.ML.Kinds.Points;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Vectors;

/// <summary>One point of a Euclidean space.</summary>
internal sealed class VectorBinding(string column) : PointBinding(column), IStandardizable
{
    private SlotUnits? _units;

    public override string KindName => "vector";

    public override string ErrorName => IsStandardized ? IStandardizable.ErrorName : base.ErrorName;

    public bool IsStandardized { get; set; }

    protected override (int Metric, int Arrangement) Options => (IsStandardized ? 1 : 0, 0);

    protected override bool KeepsSlots => true;

    public static PointBinding LoadSettings(ModelReader reader) =>
        LoadSettings(reader, (name, metric, _) => new VectorBinding(name) { IsStandardized = metric == 1 });

    public override Feature FitFeature(double[]?[] items) =>
        IsStandardized ? throw IStandardizable.NotAFeature(Name) : base.FitFeature(items);

    protected override PointSpace CreateSpace(int slotCount) => new EuclideanSpace(slotCount);

    protected override LabelSet<double[]> CreateLabels(double[][] points)
    {
        if (!IsStandardized)
            return base.CreateLabels(points);
        _units ??= new SlotUnits(points, Space!.Dimension);
        return new GivenOutLabels<double[]>(base.CreateLabels(Array.ConvertAll(points, _units.Standardize)))
        {
            Restore = _units.Restore,
        };
    }

    protected override double SquaredError(double[] label, double[] score) =>
        _units is null
            ? base.SquaredError(label, score)
            : base.SquaredError(_units.Standardize(label), _units.Standardize(score));
}
