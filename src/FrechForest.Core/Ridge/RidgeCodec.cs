using FrechForest.Learning;
using FrechForest.Numerics;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;

namespace FrechForest.Ridge;

/// <summary>Saves and reads a ridge, whose labels and tables of landmarks the model has stored before it.</summary>
internal static class RidgeCodec
{
    // Sums of products of these and any coordinates are finite.
    private const double LargestCoefficient = 1e30;

    public static void Write(ModelWriter writer, RidgeLearner ridge)
    {
        var (_, function, chart, basis, blend) = ridge.Model;
        writer.WriteInteger(ridge.Seed);
        chart.Save(writer);
        basis.Save(writer);
        WriteBlend(writer, blend);

        writer.WriteDoubles(function.Intercepts);
        writer.WriteDoubles(function.KernelCoefficients.Data);
        writer.WriteList(function.Terms, term => WriteTerm(writer, term));

        writer.WriteList(ridge.HeldOut?.Blends ?? [], own => WriteBlend(writer, own));
        if (ridge.HeldOut is { } heldOut)
        {
            writer.WriteIntegers(heldOut.FoldOf);
            writer.WriteFloats(heldOut.Components.Data);
        }

        writer.WriteList(ridge.Importance, rise => writer.WriteDoubles([rise.Mean, rise.StandardError]));
    }

    public static RidgeLearner Read(ModelReader reader, Feature[] landmarks, LabelSet labels, double[] weights)
    {
        int seed = reader.ReadInteger(int.MinValue, int.MaxValue, "the seed");
        LabelChart chart = labels.LoadChart(reader, weights)
            ?? throw ModelReader.Damaged("its label has no coordinates");
        var basis = LabelBasis.Load(reader, chart.Width);
        Blend blend = ReadBlend(reader, labels);
        RidgeFunction function = ReadFunction(reader, landmarks, basis.Components);
        HeldOutTable? heldOut = ReadHeldOut(reader, labels, basis.Components);
        Importance[] importance = reader.ReadList(() =>
            reader.ReadDoubles(allowMissing: true, double.MaxValue) is [double mean, double standardError]
                ? new Importance(mean, standardError)
                : throw ModelReader.Damaged("an importance is not valid")
        );
        ModelReader.Require(
            landmarks.Length > 0
                && (importance.Length == 0 || importance.Length == landmarks.Sum(table => (long)table.SlotCount)),
            "its importance does not match its features"
        );
        return new RidgeLearner(
            new RidgeModel(landmarks, function, chart, basis, blend),
            heldOut,
            labels,
            weights,
            seed
        )
        {
            Importance = importance,
        };
    }

    private static void WriteBlend(ModelWriter writer, Blend blend)
    {
        writer.WriteDoubles([.. blend.Shares, blend.PartnerShare]);
        blend.Calibration?.Save(writer);
    }

    private static Blend ReadBlend(ModelReader reader, LabelSet labels)
    {
        double[] shares = reader.ReadDoubles(magnitude: 1);
        ModelReader.Require(
            shares.Length == Enum.GetValues<PartKind>().Length + 1
                && shares.Min() >= 0
                && Math.Abs(shares.Sum() - 1) < 1e-6,
            "the shares of a blend do not add up to one"
        );
        return new Blend(shares[..^1], shares[^1], labels.IsCategorical ? ClassCalibration.Load(reader) : null);
    }

    private static void WriteTerm(ModelWriter writer, RidgeTerm term)
    {
        writer.WriteInteger(term.Map.Features[0]);
        writer.WriteBool(term.Map is MissingMap);
        term.Map.Save(writer);
        term.Scaling.Save(writer);
        writer.WriteFloats(term.Coefficients.Data);
        writer.WriteList(term.Distances, distances =>
        {
            writer.WriteInteger(distances.FirstCenter);
            writer.WriteInteger(distances.Centers.Columns);
            writer.WriteFloats(distances.Factors);
            writer.WriteFloats(distances.Centers.Data);
        });
    }

    private static DistanceTerm ReadDistances(ModelReader reader, int width, int centers)
    {
        int first = reader.ReadInteger(0, centers, "a kernel's first centre");
        int count = reader.ReadInteger(0, centers - first, "a kernel's centres");
        return new DistanceTerm(
            first,
            reader.ReadFloats(width),
            new Matrix<float>(width, count, reader.ReadFloats((long)width * count))
        );
    }

    private static RidgeFunction ReadFunction(ModelReader reader, Feature[] landmarks, int components)
    {
        double[] intercepts = reader.ReadDoubles(magnitude: LargestCoefficient);
        double[] kernel = reader.ReadDoubles(magnitude: LargestCoefficient);
        ModelReader.Require(
            intercepts.Length == components && kernel.Length % components == 0,
            "its coefficients do not match its labels"
        );
        int centers = kernel.Length / components;
        CoordinateSource[] sources = Array.ConvertAll(landmarks, table => table.CreateCoordinates());
        RidgeTerm[] terms = reader.ReadList(() =>
        {
            int feature = reader.ReadInteger(0, sources.Length - 1, "a term's feature");
            CoordinateMap map = reader.ReadBool()
                ? new MissingMap(feature)
                : sources[feature].Load(reader, feature, sources);
            ModelReader.Require(map.Width > 0 && map.Features[0] == feature, "a term does not fit its feature");
            var scaling = CoordinateScaling.Load(reader, map.WrittenLength);
            var coefficients = new Matrix<float>(
                components,
                map.Width,
                reader.ReadFloats((long)components * map.Width)
            );
            return new RidgeTerm(
                map,
                scaling,
                coefficients,
                reader.ReadList(() => ReadDistances(reader, map.WrittenLength, centers))
            );
        });
        return new RidgeFunction(intercepts, terms, new Matrix<double>(components, centers, kernel));
    }

    private static HeldOutTable? ReadHeldOut(ModelReader reader, LabelSet labels, int components)
    {
        Blend[] blends = reader.ReadList(() => ReadBlend(reader, labels));
        if (blends.Length == 0)
            return null;
        int[] foldOf = reader.ReadIntegers(0, blends.Length - 1, "a row's fold");
        ModelReader.Require(foldOf.Length == labels.Count, "its folds do not match its rows");
        return new HeldOutTable(
            new Matrix<float>(labels.Count, components, reader.ReadFloats((long)labels.Count * components)),
            foldOf,
            blends
        );
    }
}
