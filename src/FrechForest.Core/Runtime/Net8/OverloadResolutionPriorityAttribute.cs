namespace System.Runtime.CompilerServices;

/// <summary>From C# 13 the compiler knows this attribute by name, in our users' projects too.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor | AttributeTargets.Property, Inherited = false)]
internal sealed class OverloadResolutionPriorityAttribute(int priority) : Attribute
{
    public int Priority => priority;
}
