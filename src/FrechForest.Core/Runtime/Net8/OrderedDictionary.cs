namespace System.Collections.Generic;

/// <summary>On .NET 8 a dictionary keeps the order of insertion, as long as nothing is removed.</summary>
internal sealed class OrderedDictionary<TKey, TValue>(IEnumerable<KeyValuePair<TKey, TValue>>? entries = null)
    : Dictionary<TKey, TValue>(entries ?? [])
    where TKey : notnull;
