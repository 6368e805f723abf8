using static Glmaspu.Tests.Tables.TextTables;

namespace Glmaspu.Tests.Tables;

public class TableJoinTests
{
    [Theory]
    [InlineData("id,y\n007,1\n7,2\nx,3\n", "sample,z\nextra,9\n7,NA\n007,5\n", "id: '007' '7' | y: 1 2 | z: 5 NA")]
    [InlineData(
        "FID IID y\nf 1 1\ng 1 2\n",
        "FID IID z\ng 1 4\nf 1 3\n",
        "FID: 'f' 'g' | IID: '1' '1' | y: 1 2 | z: 3 4"
    )]
    [InlineData("FID IID y\nf a 1\ng b 2\n", "#IID z\nb 4\na 3\n", "FID: 'f' 'g' | IID: 'a' 'b' | y: 1 2 | z: 3 4")]
    [InlineData("id,age\na,50\nb,60\n", ",age,site\nb,60,NA\na,50,x\n", "id: 'a' 'b' | age: 50 60 | site: 'x' NA")]
    public void RowsAreMatchedById(string first, string second, string expected) =>
        Assert.Equal(expected, Show(Table.Join([Load(first).Data, Load(second).Data])));

    [Theory]
    [InlineData("id,y\n007,1\n", "id,z\n7,1\n", "IDs in table 1: '007'. IDs in table 2: '7'.")]
    [InlineData("id,y\na,1\n", "id,z\na,1\na,2\n", "duplicated in table 2: 'a'")]
    [InlineData("id,y\na,1\n", "id,y\na,2\n", "disagree for the sample 'a'")]
    [InlineData("id,y\n1,1\n2,1\n", ",z\n1,5\n2,6\n", "table 2 has no column of IDs")]
    [InlineData("FID IID y\nf a 1\n", "FID IID z\ng a 1\n", "The IIDs match but the FIDs do not")]
    public void FaultsAreNamed(string first, string second, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<GlmaspuException>(() => Table.Join([Load(first).Data, Load(second).Data])).Message
        );

    [Fact]
    public void WarningsFromReadingFollowTheJoinedTable() =>
        Assert.Contains(
            "-9",
            Assert.Single(Table.WarningsOf(Table.Join([Load("id,y\na,-9\n").Data, Load("id,z\na,1\n").Data])))
        );

    [Fact]
    public void TheIdColumnCanBeNamed() =>
        Assert.Equal(
            "y: 1 2 | tube: 5 6 | z: 3 4",
            Show(Table.Join([Load("y,tube\n1,5\n2,6\n").Data, Load("z,Tube\n4,6\n3,5\n").Data], "tube"))
        );
}
