using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Ridge;

/// <summary>
/// The coordinates of all features of the training rows. They owe nothing to the labels or the weights.
/// </summary>
/// <param name="Blocks">The blocks that vary.</param>
/// <param name="Landmarks">For each feature, a table of the objects that its maps measure from.</param>
internal sealed record CoordinateTable(CoordinateBlock[] Blocks, Feature[] Landmarks)
{
    public static CoordinateTable Fit(Feature[] features, int seed, Workers workers)
    {
        CoordinateSource[] sources = Array.ConvertAll(features, feature => feature.CreateCoordinates());
        int rows = features[0].Count;
        int narrow = sources.Count(source => source.IsNarrow);
        int wide = Math.Max(1, sources.Length - narrow);
        int plainWidth = Math.Max(RidgeLimits.LeastPlainWidth, RidgeLimits.PlainWidth(rows) / wide);
        int PatternWidth(int feature) =>
            sources[feature].IsNarrow ? RidgeLimits.SplineWidth / narrow : RidgeLimits.PatternWidth(rows) / wide;

        CoordinateMap[][] maps = workers.Map<CoordinateMap[]>(features.Length, feature =>
            [
                .. sources[feature]
                    .Fit(new CoordinateRequest(feature, sources, seed, plainWidth, PatternWidth(feature))),
                .. HasMissing(features[feature]) ? [new MissingMap(feature)] : Array.Empty<CoordinateMap>(),
            ]
        );
        CoordinateBlock[] blocks =
        [
            .. maps.SelectMany(own => own)
                .Select(map => CoordinateBlock.Of(map, features, workers))
                .Where(block => !block.Scaling.IsEmpty),
        ];
        Feature[] landmarks =
        [
            .. features.Zip(sources, (feature, source) =>
                feature.Over(Array.ConvertAll(source.Landmarks, feature.Item))
            ),
        ];
        return new CoordinateTable(Weighed(blocks), landmarks);
    }

    private static bool HasMissing(Feature feature) =>
        Enumerable.Range(0, feature.Count).Any(row => feature.ValueOf(row).IsMissing);

    /// <summary>In each role, every feature has a weight of one, which its maps share.</summary>
    private static CoordinateBlock[] Weighed(CoordinateBlock[] blocks)
    {
        var totals = new Dictionary<(int Feature, CoordinateRole Role), double>();
        foreach (CoordinateMap map in blocks.Select(block => block.Map))
        {
            foreach (int feature in map.Features)
                totals[(feature, map.Role)] = totals.GetValueOrDefault((feature, map.Role)) + map.Share;
        }

        double WeightOf(CoordinateMap map) =>
            map.Features.Sum(feature => map.Share / Math.Max(1, totals[(feature, map.Role)]));
        return Array.ConvertAll(blocks, block => block with { Weight = WeightOf(block.Map) });
    }
}
