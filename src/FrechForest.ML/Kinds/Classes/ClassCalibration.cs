using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.Spaces.Classes;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Classes;

/// <summary>What held-out predictions teach about a classifier's probabilities.</summary>
/// <param name="Scaling">Makes them match how often they come true; null if that was not asked for.</param>
/// <param name="LeastInSet">
/// The probability that a class needs to be in a prediction set; null without a region.
/// </param>
internal sealed record ClassCalibration(ProbabilityScaling? Scaling, double? LeastInSet) : LabelCalibration
{
    // Fitting two numbers needs no more, and each row holds a probability for every class.
    private const int MostProbabilitiesToFit = 1 << 21;

    public static ClassCalibration Fit(
        HeldOutRows heldOut,
        FrechetOutputOptions outputs,
        ClassLabels labels,
        int classCount
    )
    {
        int[] classes = labels.Identity;
        ProbabilityScaling? scaling = null;
        if (outputs.CalibrateProbabilities)
        {
            int stride = 1 + (int)((long)heldOut.Rows.Length * classCount / MostProbabilitiesToFit);
            HeldOutRows sample = heldOut with
            {
                Rows = [.. heldOut.Rows.Where((_, position) => position % stride == 0)],
            };
            var rows = sample.Map((row, mean) => (labels.Resolve(mean), classes[row], heldOut.Weights[row]));
            scaling = ProbabilityScaling.Fit([.. rows.Select(row => row.Value)]);
        }

        if (outputs.RegionLevel is not double level)
            return new ClassCalibration(scaling, null);
        double[] Scaled(object mean) => scaling?.Apply(labels.Resolve(mean)) ?? labels.Resolve(mean);
        ConformalSample negated = heldOut.SampleOf(heldOut.Map((row, mean) => -Scaled(mean)[classes[row]]));
        return new ClassCalibration(scaling, Math.Clamp(-negated.UpperBound(level), 0, 1));
    }

    public static ClassCalibration Load(ModelReader reader)
    {
        const double Largest = ProbabilityScaling.Largest;
        ProbabilityScaling? scaling = reader.ReadBool()
            ? new ProbabilityScaling(
                reader.ReadDouble(0, Largest, "a power"),
                reader.ReadDouble(-Largest, Largest, "a bias")
            )
            : null;
        return new ClassCalibration(scaling, reader.ReadBool() ? reader.ReadDouble(0, 1, "a probability") : null);
    }

    public override void Save(ModelWriter writer)
    {
        writer.WriteBool(Scaling is not null);
        if (Scaling is not null)
        {
            writer.WriteDouble(Scaling.Power);
            writer.WriteDouble(Scaling.Bias);
        }

        writer.WriteBool(LeastInSet is not null);
        if (LeastInSet is double least)
            writer.WriteDouble(least);
    }
}
