namespace System.Collections.Generic;

internal static class ListExtensions
{
    /// <summary>
    /// The first item stands apart so that a call with one span still goes to the framework's method.
    /// </summary>
    public static void AddRange<T>(this List<T> list, T first, params ReadOnlySpan<T> others)
    {
        list.Add(first);
        list.AddRange(others);
    }
}
