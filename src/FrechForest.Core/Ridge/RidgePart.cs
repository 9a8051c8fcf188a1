using FrechForest.Numerics;

namespace FrechForest.Ridge;

/// <summary>The regressions that a ridge blends. The numbers are part of the model format.</summary>
internal enum PartKind
{
    /// <summary>Linear in the plain coordinates.</summary>
    Linear = 0,

    /// <summary>A smooth function of the plain coordinates and the summaries, with a relevance for each.</summary>
    Kernel = 1,

    /// <summary>Linear in the patterns and the splines.</summary>
    Patterns = 2,
}

/// <summary>
/// Each training row's components, from a fit without its group under the penalties of the other folds.
/// </summary>
/// <param name="ForBlending">Under the penalties that those folds favour.</param>
/// <param name="ForReporting">The same, with the echo of the row's own fold taken out of that choice.</param>
internal sealed record HeldOutPredictions(Matrix<float> ForBlending, Matrix<float> ForReporting)
{
    public void CopyRow(int row, HeldOutPredictions target)
    {
        ForBlending[row].CopyTo(target.ForBlending[row]);
        ForReporting[row].CopyTo(target.ForReporting[row]);
    }
}

/// <summary>One of the regressions that a ridge blends.</summary>
/// <param name="Kind">Which it is.</param>
/// <param name="HeldOut">The components that it predicts for each training row without that row's group.</param>
/// <param name="Solve">Gives the fit to all rows, which is not needed if the blend drops the part.</param>
internal sealed record RidgePart(PartKind Kind, HeldOutPredictions HeldOut, Func<PartFunction> Solve)
{
    /// <summary>Whether it slides filters over curves or images, which takes longer than all the other parts.</summary>
    public bool IsCostly { get; init; }
}

/// <summary>A part's fit, as a function of the standardised coordinates.</summary>
/// <param name="Blocks">The blocks that it reads.</param>
/// <param name="Factors">What each of their coordinates is multiplied by.</param>
/// <param name="Solution">Its intercepts, and a row of coefficients for each of those coordinates.</param>
/// <param name="Kernel">Its Matérn function, if it has one.</param>
internal sealed record PartFunction(
    CoordinateBlock[] Blocks,
    float[] Factors,
    RidgeSolution Solution,
    KernelFunction? Kernel = null
);

/// <summary>A weighted sum of Matérn kernels, over the dense coordinates of a part.</summary>
/// <param name="Factors">What each coordinate is multiplied by before distances are measured.</param>
/// <param name="Landmarks">The centre of each kernel, multiplied likewise.</param>
/// <param name="Coefficients">A row for each landmark, and a column for each component.</param>
internal sealed record KernelFunction(float[] Factors, Matrix<float> Landmarks, Matrix<double> Coefficients);
