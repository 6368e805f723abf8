using System.Reflection;
using System.Runtime.CompilerServices;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;
using PlotlyObject = DynamicObj.DynamicObj;

namespace Glmaspu.Plots;

/// <summary>Fills Plotly.NET's objects from anonymous ones.</summary>
internal static class PlotlyObjects
{
    /// <summary>Sets the attributes that are not null, and keeps the others.</summary>
    public static T Merge<T>(T target, object attributes)
        where T : PlotlyObject
    {
        foreach (PropertyInfo property in attributes.GetType().GetProperties())
        {
            object? value = property.GetValue(attributes);
            if (value is null)
                continue;
            if (
                value.GetType().IsDefined(typeof(CompilerGeneratedAttribute))
                && value is not System.Collections.IEnumerable
            )
                value = Merge(
                    target.TryGetPropertyValue(property.Name)?.Value as PlotlyObject ?? Blank(property.Name),
                    value
                );
            target.SetProperty(property.Name, value);
        }
        return target;
    }

    /// <summary>A copy into which attributes can be merged without changing the original.</summary>
    public static T Copy<T>(T source)
        where T : PlotlyObject
    {
        var copy = (T)Activator.CreateInstance(source.GetType())!;
        foreach ((string name, object value) in source.GetProperties(includeInstanceProperties: false))
            copy.SetProperty(name, value is PlotlyObject nested ? Copy(nested) : value);
        return copy;
    }

    /// <summary>Nested objects get Plotly.NET's own types, which its styling functions expect to find.</summary>
    private static PlotlyObject Blank(string name) =>
        name switch
        {
            "xaxis" or "yaxis" or "xaxis2" or "xaxis3" or "yaxis2" => new LinearAxis(),
            "title" => new Title(),
            "font" => new Font(),
            "margin" => new Margin(),
            "legend" => new Legend(),
            "marker" => new Marker(),
            "line" => new Line(),
            _ => new PlotlyObject(),
        };
}
