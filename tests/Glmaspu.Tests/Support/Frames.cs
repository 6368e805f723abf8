using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Support;

/// <summary>Small tables made in code.</summary>
internal static class Frames
{
    public static DataFrame Of(params (string Name, IEnumerable<double> Values)[] columns) =>
        new(columns.Select(column => Column(column.Name, column.Values)));

    public static DataFrameColumn Column(string name, IEnumerable<double> values) =>
        new DoubleDataFrameColumn(name, values.Select(value => double.IsNaN(value) ? null : (double?)value));

    public static double[] Make(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Numbers(this DataFrame data, string name) =>
        [.. ((DoubleDataFrameColumn)data[name]).Select(value => value ?? double.NaN)];

    public static DataFrame With(this DataFrame data, string name, IEnumerable<double> values)
    {
        data[name] = Column(name, values);
        return data;
    }

    public static DataFrame With(this DataFrame data, string name, IEnumerable<string> values)
    {
        data[name] = new StringDataFrameColumn(name, values);
        return data;
    }
}
