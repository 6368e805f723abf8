using Glmaspu.Data;
using static Glmaspu.Tests.Tables.TextTables;

namespace Glmaspu.Tests.Tables;

public class TableContentTests
{
    [Theory]
    [InlineData("x y\na 1 2\nb 3 4\n", "row.names: 'a' 'b' | x: 1 3 | y: 2 4")]
    [InlineData("\"\",\"x\"\n\"5\",1\n\"9\",3\n", "row.names: '5' '9' | x: 1 3")]
    [InlineData("#FID\tIID\ty\n1\t1\t-9\n1\t2\t-9.5\n", "FID: '1' '1' | IID: '1' '2' | y: NA -9.5")]
    [InlineData("#IID y\n1e5 -9\n1.10 2\n", "IID: '1e5' '1.10' | y: NA 2")]
    [InlineData("FID IID\ty\n1 a\t1\n2 b\t2\n", "FID: '1' '2' | IID: 'a' 'b' | y: 1 2")]
    [InlineData("f1 a 1.5\nf2 b -9\n", "FID: 'f1' 'f2' | IID: 'a' 'b' | PHENO1: 1.5 NA")]
    [InlineData("id,y\na,-9\nb,2\n", "id: 'a' 'b' | y: -9 2")]
    [InlineData("code,y\n01005,1\n28001,2\n", "code: '01005' '28001' | y: 1 2")]
    [InlineData("code,y\n12345678901234567,1\n1,2\n", "code: '12345678901234567' '1' | y: 1 2")]
    [InlineData("id,crp\na,1.50\nb,<0.1\nc,Inf\n", "id: 'a' 'b' 'c' | crp: '1.50' '<0.1' 'Inf'")]
    [InlineData("id;crp\na;1,5\nb;unknown\nc;2,25\n", "id: 'a' 'b' 'c' | crp: '1.5' 'unknown' '2.25'")]
    [InlineData("id;x\na;1,234\nb;2,345\n", "id: 'a' 'b' | x: 1.234 2.345")]
    [InlineData("id;x\na;1.234,5\nb;2.345\n", "id: 'a' 'b' | x: 1234.5 2345")]
    [InlineData("id,x\na,\"1,234.5\"\nb,\"1,234,567\"\n", "id: 'a' 'b' | x: 1234.5 1234567")]
    [InlineData("y\n1,5\n2,25\n", "y: 1.5 2.25")]
    [InlineData(
        "id,note,y\na,\"one, \"\"two\"\"\nthree\",1\nb,x;y,2\n",
        "id: 'a' 'b' | note: 'one, \"two\"\nthree' 'x;y' | y: 1 2"
    )]
    [InlineData("id,7157,1956\na,1,2\nb,3,4\n", "id: 'a' 'b' | 7157: 1 3 | 1956: 2 4")]
    [InlineData("name,sex\nann,F\nbob,M\n", "name: 'ann' 'bob' | sex: 'F' 'M'")]
    [InlineData("id x\n1 a 5\n2 b 6\n", "row.names: '1' '2' | id: 'a' 'b' | x: 5 6")]
    [InlineData("grade,y\nAverage,1\nGood,2\nAverage,3\n", "grade: 'Average' 'Good' 'Average' | y: 1 2 3")]
    public void CellsGetTheirTypes(string text, string expected) => Assert.Equal(expected, Show(Load(text).Data));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("id,x\n", "no rows")]
    [InlineData("id,x,y,x\na,1,2,3\n", "more than one column named 'x'")]
    [InlineData("id,x,y\na,1,2\n\nb,1\nc,1,2\n", "line 4: the row has 2 fields")]
    [InlineData("id,x,y\na,1,2,3\nb,1,2\nc,1,2\n", "line 2: the row has 4 fields")]
    [InlineData("id,x,y\n\"a\nb\",1,2\nc,1,2\nd,1,2,5\ne,1,2\n", "line 5")]
    [InlineData("id,x,height\na,1,5\"\nb,2,6\"\nc,3,7\n", "line 2: the quote")]
    [InlineData("id\tx\na\t1,234\nb\t567\n", "line 2, column 'x': '1,234'")]
    [InlineData("a,1.5,2\nb,2.5,3\n", "look like values")]
    [InlineData("id,x\na,1,5\nb,2,25\n", "line 2: the row has 3 fields")]
    [InlineData("id,x\na,1\nb,2\nTotal,3\n", "line 4: 'Total' looks like a summary")]
    public void FaultsAreNamed(string text, string message) =>
        Assert.Contains(message, Assert.Throws<GlmaspuException>(() => Load(text)).Message);

    [Fact]
    public void OptionsSettleWhatIsAmbiguous()
    {
        Assert.Equal(
            "x: 1.234 567",
            Show(Load("x\n1,234\n567\n", new TableOptions { DecimalMark = ',', Separator = '\t' }).Data)
        );
        Assert.Equal(
            "x: 1234 567",
            Show(Load("x\n1,234\n567\n", new TableOptions { DecimalMark = '.', Separator = '\t' }).Data)
        );
        Assert.Equal("V1: 'a' | V2: 1", Show(Load("a,1\n", new TableOptions { HeaderLine = 0 }).Data));
        Assert.Equal("1: 3 | 2: 4", Show(Load("x,y\n1,2\n3,4\n", new TableOptions { HeaderLine = 2 }).Data));
        Assert.Equal(
            "IID: 'a' | y: -9",
            Show(Load("IID y\na -9\n", new TableOptions { MinusNineIsMissing = false }).Data)
        );
        Assert.Equal(
            "tube: '1.10' | y: NA",
            Show(Load("tube,y\n1.10,-9\n", new TableOptions { IdColumn = "Tube", MinusNineIsMissing = true }).Data)
        );
    }

    [Fact]
    public void ASuspiciousMinusNineIsPointedOut() =>
        Assert.Contains(
            "-9 is the only negative value in 'age'",
            Assert.Single(Load("age,z\n50,-9\n-9,-1\n").Warnings)
        );

    [Fact]
    public void AWordFarDownKeepsTheWholeColumnAsText()
    {
        LoadedTable table = Load("x,y\n" + string.Concat(Enumerable.Repeat("1.50,2\n", 500)) + "unknown,3\n");

        Assert.Equal(["1.50", 2.0, "unknown", 3.0], table.Data.Rows[0].Concat(table.Data.Rows[500]));
    }

    [Theory]
    [InlineData("gene,007,8\nTP53,1.5,NA\n7157,2,3\n")]
    [InlineData("007\t8\nTP53\t1.5\tNA\n7157\t2\t3\n")]
    [InlineData(";007;8\nTP53;1,5;\n7157;2;3\n")]
    [InlineData("#1.2\n2\t2\nName\tDescription\t007\t8\nTP53\tp53\t1.5\t\n7157\tna\t2\t3\n")]
    public void GenesInRowsAreTransposed(string text) =>
        Assert.Equal(
            "id: '007' '8' | TP53: 1.5 NA | 7157: 2 3",
            Show(Load(text, new TableOptions { Transpose = true }).Data)
        );

    [Fact]
    public void ATransposedRowCanHoldText() =>
        Assert.Equal(
            "id: 'a' 'b' | sex: 'F' 'M' | x: 1 2",
            Show(Load("name,a,b\nsex,F,M\nx,1,2\n", new TableOptions { Transpose = true }).Data)
        );

    [Fact]
    public void AMissingFileSuggestsItsNeighbor() =>
        Assert.Contains(
            "Did you mean 'traits.tsv'?",
            Assert.Throws<GlmaspuException>(() => Table.Read(Repository.PathOf("data/trait.tsv"))).Message
        );
}
