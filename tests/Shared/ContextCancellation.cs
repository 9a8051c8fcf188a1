using System.Reflection;

namespace FrechForest.Testing;

internal static class ContextCancellation
{
    /// <summary>
    /// Cancels an <c>MLContext</c> as AutoML does to stop a trial, through a method that is internal.
    /// </summary>
    public static void Cancel(object context) =>
        context
            .GetType()
            .GetMethod("CancelExecution", BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!
            .Invoke(context, null);
}
