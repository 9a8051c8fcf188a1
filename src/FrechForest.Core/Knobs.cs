namespace FrechForest;
internal static class Knobs
{
    public static double WValue = 3, WLevel = 2, WSlope = 2, WSummary = 1, WElastic = 2, LenPow = 2, Cand = 1, Mtry = 0.5, Leaf = 3, Rules, ELen = 256, ClassPairs = 1, Sample = 256, SlopeLag, A, B, C;
}
