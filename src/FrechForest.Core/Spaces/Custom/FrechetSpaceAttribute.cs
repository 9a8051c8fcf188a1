namespace FrechForest.Spaces;

/// <summary>
/// Marks a class as a metric space that a saved model may construct. Loading refuses every other type. The model stores
/// the names of the class and its assembly, and its public properties and fields as JSON; keep them when you refactor.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FrechetSpaceAttribute : Attribute;
