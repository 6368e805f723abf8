using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Tables;

public class ExampleTableTests
{
    [Fact]
    public void ReadsTheLeukemiaTable()
    {
        DataFrame data = Table.Read(Repository.PathOf("data/leukemia.csv"));

        Assert.Equal((79, 2004), (data.Rows.Count, data.Columns.Count));
        Assert.Equal(["01005", 1.0, 53.0, "M", 8.571], data.Rows[0].Take(5));
    }

    [Fact]
    public void ReadsTheTraits()
    {
        DataFrame data = Table.Read(Repository.PathOf("data/traits.tsv"));

        Assert.Equal(379, data.Rows.Count);
        Assert.Equal(["1", "HG00096", 86.0, "M", 0.0, 1.0, 3.24, 138.5, 0.0, 0.949], data.Rows[0]);
    }
}
