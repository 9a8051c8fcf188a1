using FrechForest.Spaces.Features;

namespace FrechForest.Core.Tests.Trees;

public class PartitionTests
{
    [Fact]
    public void EveryPatternOfSidesKeepsTheOrderOfTheRowsAndFillsThePartition()
    {
        for (int count = 1; count <= 9; count++)
        {
            int[] rows = [.. Enumerable.Range(0, count).Reverse()];
            for (int pattern = 0; pattern < 1 << count; pattern++)
            {
                bool[] goesRight = [.. Enumerable.Range(0, count).Select(row => ((pattern >> row) & 1) == 1)];
                var sides = new Partition(2 * count);

                sides.AddByFours(rows, new FourFlags(goesRight));
                sides.Add(rows, new FlagRule(goesRight));

                Assert.Equal(rows.Concat(rows).Where(row => !goesRight[row]), sides.Left.ToArray());
                Assert.Equal(rows.Concat(rows).Where(row => goesRight[row]), sides.Right.ToArray());
                Assert.Throws<ArgumentOutOfRangeException>(() => sides.Add([0], new FlagRule(goesRight)));
            }
        }
    }

    private readonly struct FourFlags(bool[] flags) : IFourSidesRule
    {
        public uint GoRight(int a, int b, int c, int d) =>
            (flags[a] ? 1u : 0) | (flags[b] ? 2u : 0) | (flags[c] ? 4u : 0) | (flags[d] ? 8u : 0);
    }
}
