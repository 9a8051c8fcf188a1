using Microsoft.ML;

namespace FrechForest.ML.Tests.Objects;

/// <summary>Gaps, stretches and warnings of drift serve every learner, as they serve the forest.</summary>
public sealed class CurveLearnerTests : CurveTest
{
    private static readonly FrechetColumn Channels = FrechetColumn.Trajectory(["P", "Q"]);
    private static readonly FrechetColumn Weight = FrechetColumn.Curve("Weight", "Date").FromStart();

    public static TheoryData<string> Learners => ["tree", "ridge", "ensemble"];

    [Theory]
    [MemberData(nameof(Learners))]
    public void TheValuesThatArePresentStillPredict(string learner)
    {
        Table alternating = ChannelGapTests.Channels(ChannelGapTests.Gaps.Alternating, seed: 1);
        Table whole = ChannelGapTests.Channels(ChannelGapTests.Gaps.None, seed: 1);
        Table fresh = ChannelGapTests.Channels(ChannelGapTests.Gaps.Alternating, seed: 2);
        Table dead = ChannelGapTests.Channels(ChannelGapTests.Gaps.QIsDead, seed: 2);

        Assert.InRange(Explained(Train(learner, alternating, Y, Channels), fresh, Y), 0.95, 1);
        Assert.InRange(Explained(Load(Save(Train(learner, whole, Y, Channels))), dead, Y), 0.95, 1);
        Assert.InRange(Explained(Train(learner, alternating, Channels, Y), fresh, Channels), 0.85, 1);
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void NothingPastACutReachesTheModel(string learner)
    {
        FrechetColumn label = Weight.After(42).Until(63);
        FrechetTransformer model = Train(learner, Cohort(changedAfter: 77), label, Weight.Until(42));

        Assert.InRange(Explained(model, Cohort(changedAfter: 77), label), 0.9, 1);
        Assert.Equal(Scores(model, Cohort(changedAfter: 77)), Scores(Load(Save(model)), Cohort(changedAfter: 42)));
        Assert.Equal(Payload.Of(model), Payload.Of(Train(learner, Cohort(changedAfter: 63), label, Weight.Until(42))));
    }

    [Theory]
    [MemberData(nameof(Learners))]
    public void OtherDatesAreWarnedOfWhenTrainedAndWhenLoaded(string learner)
    {
        List<string> warnings = WarningsOf(Context);
        ITransformer model = Train(learner, Cohort(), Y, FrechetColumn.Curve("Weight", "Date"));

        foreach (ITransformer each in (ITransformer[])[model, Context.Model.Load(new MemoryStream(Save(model)), out _)])
        {
            warnings.Clear();
            Floats(each.Transform(Cohort()));
            Assert.Empty(warnings);
            Floats(each.Transform(Cohort(firstDay: 19000)));
            Says(Assert.Single(warnings), "'Weight'", "FromStart()");
        }
    }

    private static Table Cohort(int changedAfter = 77, int firstDay = 18300)
    {
        double[] growths = Uniform(40);
        return new Table()
            .Scalars("Y", growths)
            .Ragged(
                "Weight",
                growths.Select(growth => Series(12, week => 7 * week > changedAfter ? -1e6 : 60 + (growth * week)))
            )
            .Ragged("Date", growths.Select((_, row) => Series(12, week => firstDay + row + (7 * week))));
    }

    private FrechetTransformer Train(string learner, IDataView data, FrechetColumn label, FrechetColumn feature)
    {
        T Set<T>(T options)
            where T : FrechetTrainerOptions =>
            options.With(each => (each.Label, each.Features, each.Seed) = (label, [feature], 1));
        var trainers = Context.Regression.Trainers;
        return learner switch
        {
            "tree" => trainers.FrechetTree(Set(new FrechetTreeTrainer.Options())).Fit(data),
            "ridge" => trainers.FrechetRidge(Set(new FrechetRidgeTrainer.Options())).Fit(data),
            _ => trainers.FrechetEnsemble(Set(new FrechetEnsembleTrainer.Options { NumberOfTrees = 30 })).Fit(data),
        };
    }
}
