using FrechForest.ML;
using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace FrechForest.Integration.Tests;

public sealed class CancellationTests : IntegrationTest
{
    private const int ManyTrees = 100_000;

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void ACanceledContextStartsNoFit(string name)
    {
        Learner learner = Learner.Named(name);
        IEstimator<ITransformer>[] trainers = [learner.Regression(Context), learner.Binary(Context)];
        ContextCancellation.Cancel(Context);
        Assert.All(trainers, trainer => Assert.Throws<OperationCanceledException>(() => trainer.Fit(Data)));
    }

    [Theory]
    [MemberData(nameof(Learner.All), MemberType = typeof(Learner))]
    public void ATrainerMadeAfterwardsIsCanceledToo(string name)
    {
        ContextCancellation.Cancel(Context);
        Assert.Throws<OperationCanceledException>(() => Learner.Named(name).Regression(Context).Fit(Data));
    }

    [Theory]
    [MemberData(nameof(Learner.Ours), MemberType = typeof(Learner))]
    public void ReadingStops(string name)
    {
        const int Rows = 10_000;
        int read = 0;
        IEnumerable<Row> SlowRows()
        {
            ContextCancellation.Cancel(Context);
            for (Row row = Row.Draw(1, seed: 1)[0]; read < Rows; read++)
            {
                Thread.Sleep(1);
                yield return row;
            }
        }

        IDataView data = Featurized(Context.Data.LoadFromEnumerable(SlowRows()));
        Assert.Throws<OperationCanceledException>(() => Learner.Named(name).Regression(Context).Fit(data));
        Assert.InRange(read, 0, Rows / 2);
    }

    [Fact]
    public void FastForestStopsGrowing()
    {
        var trainer = Context.Regression.Trainers.FastForest(
            new FastForestRegressionTrainer.Options { NumberOfTrees = ManyTrees }
        );
        Context.Log += (_, entry) =>
        {
            if (entry.Message.Contains("Starting to train", StringComparison.Ordinal))
                ContextCancellation.Cancel(Context);
        };
        Assert.Throws<OperationCanceledException>(() => trainer.Fit(Data));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AForestStopsGrowing(bool tunes)
    {
        var progress = new CancelingProgress(Context);
        var trainer = Context.Regression.Trainers.FrechetForest(
            new FrechetForestTrainer.Options { NumberOfTrees = ManyTrees, Progress = progress }
        );
        var stop = Assert.Throws<OperationCanceledException>(() => tunes ? trainer.Tune(Data) : trainer.Fit(Data));

        Assert.Contains("MLContext", stop.Message);
        Assert.InRange(progress.Reports, 1, ManyTrees / 10);
    }

    private sealed class CancelingProgress(MLContext context) : IProgress<FrechetProgress>
    {
        public int Reports { get; private set; }

        public void Report(FrechetProgress value)
        {
            Reports++;
            ContextCancellation.Cancel(context);
            Thread.Sleep(1);
        }
    }
}
