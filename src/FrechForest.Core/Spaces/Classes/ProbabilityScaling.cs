namespace FrechForest.Spaces.Classes;

/// <summary>
/// Platt's scaling, for any number of classes: a class's probability becomes proportional to (p + ε) to a power, and
/// with two classes the second also gets a bias. It sharpens or flattens probabilities, and never reorders rows.
/// </summary>
/// <param name="Power">Above one it sharpens. It is not negative.</param>
/// <param name="Bias">Added to the log-odds of the second of two classes.</param>
internal sealed record ProbabilityScaling(double Power, double Bias)
{
    public const double Largest = 50;

    // A forest gives many classes no vote at all, and those must be able to get some probability.
    private const double Smoothing = 0.01;
    private const int MostSteps = 100;

    /// <summary>
    /// Minimises the weighted log-loss of held-out probabilities, by Newton's method with step halving.
    /// </summary>
    public static ProbabilityScaling Fit(IReadOnlyList<(double[] Probabilities, int Class, double Weight)> rows)
    {
        var current = new ProbabilityScaling(1, 0);
        Objective here = current.Evaluate(rows);
        double stepSize = 1;
        for (int step = 0; step < MostSteps && stepSize > 1e-6; step++)
        {
            var trial = new ProbabilityScaling(
                Math.Clamp(current.Power + (stepSize * here.PowerStep), 0, Largest),
                Math.Clamp(current.Bias + (stepSize * here.BiasStep), -Largest, Largest)
            );
            Objective there = trial.Evaluate(rows);
            if (!(there.Loss < here.Loss))
            {
                stepSize /= 4;
                continue;
            }

            bool hasSettled = here.Loss - there.Loss < 1e-10;
            (current, here, stepSize) = (trial, there, 1);
            if (hasSettled)
                break;
        }

        return current;
    }

    public double[] Apply(double[] probabilities)
    {
        double[] scaled = Array.ConvertAll(probabilities, probability =>
            Power * LogOf(probability, probabilities.Length)
        );
        if (scaled.Length == 2)
            scaled[1] += Bias;
        double largest = scaled.Max();
        scaled = Array.ConvertAll(scaled, logit => Math.Exp(logit - largest));
        double total = scaled.Sum();
        return Array.ConvertAll(scaled, odds => odds / total);
    }

    private static double LogOf(double probability, int classCount) => Math.Log(probability + (Smoothing / classCount));

    private Objective Evaluate(IReadOnlyList<(double[] Probabilities, int Class, double Weight)> rows)
    {
        // As Platt does, doubt each label a little, so that separable classes do not give certainty.
        double doubt = 1.0 / (rows.Count + 2);
        double totalWeight = rows.Sum(row => row.Weight);
        double loss = 0,
            powerSlope = 0,
            biasSlope = 0;
        double powerCurvature = 1e-9,
            biasCurvature = 1e-9,
            mixedCurvature = 0;
        foreach (var (probabilities, observed, weight) in rows)
        {
            double share = weight / totalWeight;
            double[] scaled = Apply(probabilities);
            double[] logs = Array.ConvertAll(probabilities, probability => LogOf(probability, scaled.Length));
            double meanLog = logs.Zip(scaled, (log, probability) => log * probability).Sum();
            for (int k = 0; k < scaled.Length; k++)
            {
                double target = (doubt / scaled.Length) + (k == observed ? 1 - doubt : 0);
                loss -= share * target * Math.Log(Math.Max(scaled[k], double.Epsilon));
                powerSlope += share * (scaled[k] - target) * logs[k];
                powerCurvature += share * scaled[k] * (logs[k] - meanLog) * (logs[k] - meanLog);
                if (scaled.Length != 2 || k != 1)
                    continue;
                biasSlope += share * (scaled[k] - target);
                biasCurvature += share * scaled[0] * scaled[1];
                mixedCurvature += share * scaled[k] * (logs[k] - meanLog);
            }
        }

        double determinant = (powerCurvature * biasCurvature) - (mixedCurvature * mixedCurvature);
        double powerStep = ((mixedCurvature * biasSlope) - (biasCurvature * powerSlope)) / determinant;
        double biasStep = ((mixedCurvature * powerSlope) - (powerCurvature * biasSlope)) / determinant;
        bool isHeldAtZero = Power == 0 && powerStep < 0;
        return isHeldAtZero
            ? new Objective(loss, 0, -biasSlope / biasCurvature)
            : new Objective(loss, powerStep, biasStep);
    }

    private readonly record struct Objective(double Loss, double PowerStep, double BiasStep);
}
