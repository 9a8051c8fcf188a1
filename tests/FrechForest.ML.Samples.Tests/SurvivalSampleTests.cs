using System.Globalization;

namespace FrechForest.ML.Samples.Tests;

public sealed class SurvivalSampleTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [RealDataFact]
    public void EachPatientAtRiskAfterTwoYearsGetsAFallingCurve()
    {
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        static IEnumerable<string[]> Cells(string path) => File.ReadLines(path).Skip(1).Select(line => line.Split(','));

        Figure[] figures = SurvivalSample.Run(Repository.DataFolder, 1, TextWriter.Null, _folder.FullName);

        string path = Path.Combine(_folder.FullName, "survival.csv");
        int column = Array.IndexOf(File.ReadLines(path).First().Split(','), "\"Survival\"");
        ILookup<string, double> curves = Cells(path)
            .Where(cells => cells[column] != "")
            .ToLookup(cells => cells[0], cells => Number(cells[column]));
        Assert.Equal(
            Cells(Repository.DataFile("pbcseq.csv"))
                .Where(cells => Number(cells[1]) > 730)
                .Select(cells => cells[0])
                .Distinct(),
            curves.Select(curve => curve.Key)
        );
        Assert.All(curves, curve => Assert.Equal(curve.OrderDescending(), curve));
        Assert.True(figures[0].IsMet);
        Assert.InRange(figures[2].Ours.Mean, 0.78, 0.9);
    }
}
