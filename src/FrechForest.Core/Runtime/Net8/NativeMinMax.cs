using System.Numerics;
using System.Runtime.Intrinsics;

namespace System;

/// <summary>
/// The processor's own minimum and maximum, which make no promise about NaN or the sign of zero. On .NET 8 that is what
/// a vector's plain <c>Min</c> and <c>Max</c> give, and the comparisons here choose as x64 does.
/// </summary>
internal static class NativeMinMax
{
    extension<T>(T)
        where T : IFloatingPointIeee754<T>
    {
        public static T MinNative(T a, T b) => a < b ? a : b;

        public static T MaxNative(T a, T b) => a > b ? a : b;

        public static T ClampNative(T value, T least, T most) => MinNative(MaxNative(value, least), most);
    }

    extension(Vector)
    {
        public static Vector<T> MinNative<T>(Vector<T> a, Vector<T> b) => Vector.Min(a, b);

        public static Vector<T> MaxNative<T>(Vector<T> a, Vector<T> b) => Vector.Max(a, b);
    }

    extension(Vector128)
    {
        public static Vector128<T> MinNative<T>(Vector128<T> a, Vector128<T> b) => Vector128.Min(a, b);

        public static Vector128<T> MaxNative<T>(Vector128<T> a, Vector128<T> b) => Vector128.Max(a, b);
    }

    extension(Vector256)
    {
        public static Vector256<T> MinNative<T>(Vector256<T> a, Vector256<T> b) => Vector256.Min(a, b);

        public static Vector256<T> MaxNative<T>(Vector256<T> a, Vector256<T> b) => Vector256.Max(a, b);
    }

    extension(Vector512)
    {
        public static Vector512<T> MinNative<T>(Vector512<T> a, Vector512<T> b) => Vector512.Min(a, b);

        public static Vector512<T> MaxNative<T>(Vector512<T> a, Vector512<T> b) => Vector512.Max(a, b);
    }
}
