namespace FrechForest.Testing;

internal sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = Repository.ReasonToSkipRealData;
}

internal sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = Repository.ReasonToSkipRealData;
}
