namespace Glmaspu;

/// <summary>Finds the implementations of an extension point, so that adding one is adding one file.</summary>
internal static class Registered
{
    /// <summary>One of each concrete <typeparamref name="T"/> in its assembly, in order of type name.</summary>
    public static T[] Instances<T>() =>
        [
            .. typeof(T)
                .Assembly.GetTypes()
                .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)))
                .OrderBy(type => type.Name, StringComparer.Ordinal)
                .Select(type => (T)Activator.CreateInstance(type)!),
        ];
}
