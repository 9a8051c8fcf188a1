using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Tests.Compatibility;

/// <summary>Each kind of object as the feature and as the label of a ridge and of an ensemble.</summary>
internal static class KindRecipes
{
    private static readonly string[] LabelsWithoutCoordinates =
    [
        "frechet",
        "frechet-sum",
        "warping",
        "custom-text",
        "custom-floats",
        "custom-doubles",
    ];

    public static IEnumerable<Recipe> All =>
        [
            .. Kind.All.Select(kind => kind.Name).Append("heavy-tailed-curve").SelectMany(AsFeature),
            .. Kind
                .All.Where(kind => kind.IsLabel)
                .Select(kind => kind.Name)
                .Append("sparse-curve")
                .SelectMany(AsLabel),
        ];

    /// <summary>A feature X of one kind, which partly explains a label Y of another.</summary>
    public static Recipe Of(string subject, string feature, string label)
    {
        Table Draw(int count, int seed)
        {
            double[] labels =
            [
                .. ModelTest
                    .Uniform(count, seed)
                    .Zip(ModelTest.Uniform(count, seed + 6), (u, noise) => (0.8 * u) + (0.2 * noise)),
            ];
            return Roughened(
                Kind.Named(label).Fill(ModelTest.Rows(feature, count: count, seed: seed), "Y", labels),
                feature,
                label,
                seed
            );
        }

        // These are stored as a thousand numbers a row.
        bool isWide = feature is "histogram" or "sliced-image" || label == "histogram";
        return new Recipe(subject, Draw, ModelTest.Label(label), ModelTest.Feature(feature))
        {
            Rows = isWide ? 10 : 24,
        };
    }

    /// <summary>Leaves show the routing even where the blend gives the trees no share.</summary>
    private static IEnumerable<Recipe> AsFeature(string kind)
    {
        Recipe recipe = Of($"feature-{kind}", kind, "scalar") with { ScoredRows = 12 };
        return
        [
            recipe with
            {
                LearnerName = Learner.Ridge,
            },
            recipe with
            {
                LearnerName = Learner.Ensemble,
                Outputs = new() { Leaves = true, Novelty = true },
            },
        ];
    }

    private static IEnumerable<Recipe> AsLabel(string kind) =>
        (
            Of($"label-{kind}", "scalar", kind) with
            {
                ScoredRows = 3,
                Outputs = new() { RegionLevel = 0.8, NumberOfNeighbors = 2 },
            }
        ).For(LabelsWithoutCoordinates.Contains(kind) ? [Learner.Ensemble] : [Learner.Ridge, Learner.Ensemble]);

    /// <summary>
    /// Objects along one smooth path would be routed alike by almost any distance, and hide a change in it.
    /// </summary>
    private static Table Roughened(Table table, string feature, string label, int seed)
    {
        var random = new Random(seed);
        foreach (DataViewSchema.Column column in table.Schema.Where(column => column.Name is "X" or "Y"))
        {
            if (column.Type is not VectorDataViewType type)
                continue;
            bool isSymmetric = (column.Name == "X" ? feature : label) == "covariance";
            double Rough(double value, int slot) =>
                isSymmetric && slot is 1 or 2 ? value : value * (0.7 + (0.6 * random.NextDouble()));
            if (type.ItemType == NumberDataViewType.Single)
                table.Add(
                    column.Name,
                    type,
                    Table.Buffers(
                        table
                            .GetColumn<float[]>(column.Name)
                            .Select(cell => cell.Select((value, slot) => (float)Rough(value, slot)).ToArray())
                    )
                );
            else if (type.ItemType == NumberDataViewType.Double)
                table.Add(
                    column.Name,
                    type,
                    Table.Buffers(table.GetColumn<double[]>(column.Name).Select(cell => cell.Select(Rough).ToArray()))
                );
        }

        return table;
    }
}
