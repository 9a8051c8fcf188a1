namespace System.Numerics;

internal static class VectorPredicates
{
    extension(Vector)
    {
        /// <summary>Only NaN differs from itself.</summary>
        public static Vector<T> IsNaN<T>(Vector<T> values) => ~Vector.Equals(values, values);
    }
}
