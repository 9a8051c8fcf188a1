namespace System.Runtime.Intrinsics;

// Two classes, because the getters would differ only in what they return.
internal static class EightLaneIndices
{
    extension(Vector256<int>)
    {
        public static Vector256<int> Indices => Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);
    }
}

internal static class SixteenLaneIndices
{
    extension(Vector512<int>)
    {
        public static Vector512<int> Indices => Vector512.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    }
}
