using System.Globalization;

namespace Glmaspu.Tests.Relatives;

public sealed class KinshipFileTests : IDisposable
{
    private static readonly string[][] People = [.. File.ReadLines(Families.Fam).Select(line => line.Split(' '))];

    /// <summary>Each pair's places among the people, and its kinship.</summary>
    private static readonly (int A, int B, double Kinship)[] Pairs =
    [
        .. File.ReadLines(Families.Kin0)
            .Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells => (Place(cells[0]), Place(cells[1]), double.Parse(cells[2], CultureInfo.InvariantCulture))),
    ];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void APedigreeGivesItsKinships() => AssertSameFit(Families.Fam);

    [Fact]
    public void APedigreeMayHaveAHeaderAndChildrenFirst() =>
        AssertSameFit(
            Write(
                "ped.csv",
                ["id,mother,father"],
                People.Reverse().Select(p => $"{p[1]},{(p[3] == "0" ? "NA" : p[3])},{p[2]}")
            )
        );

    [Fact]
    public void KingsPairsWithinFamiliesAreReadFromBesideItsOthers()
    {
        Write(
            "king.kin",
            ["FID\tID1\tID2\tN_SNP\tZ0\tPhi\tKinship"],
            Pairs.Select(p =>
                FormattableString.Invariant(
                    $"{People[p.A][0]}\t{People[p.A][1]}\t{People[p.B][1]}\t9\t0\t0\t{p.Kinship}"
                )
            )
        );
        AssertSameFit(
            Write(
                "king.kin0",
                ["FID1\tID1\tFID2\tID2\tN_SNP\tKinship"],
                ["f1\tp1\tf2\tp9\t9\t-0.0123", "f1\tp2\tf2\tp9\t9\t0.0101"]
            )
        );
    }

    [Fact]
    public void GctasMatrixIsTwiceTheKinship()
    {
        Write("g.grm.id", [], People.Select(p => $"{p[0]}\t{p[1]}"));
        Write("g.grm.sp", [], Entries(first: 0, factor: 2));
        AssertSameFit(_folder.PathOf("g"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AMatrixMarketFileTellsItsScaleByItsDiagonal(int factor)
    {
        string[] header =
        [
            "%%MatrixMarket matrix coordinate real symmetric",
            "% a comment",
            $"1014 1014 {1014 + Pairs.Length}",
        ];
        string path = Write("s.mtx", header, Entries(first: 1, factor));
        Expect.Refused(() => Kinship.Read(path), "s.mtx.sampleIDs.txt", "--kinship-ids");
        Write("s.mtx.sampleIDs.txt", [], People.Select(p => p[1]));
        AssertSameFit(path);
        Expect.Refused(() => Kinship.Read(Write("s.mtx", header, Entries(first: 1, factor).Skip(1))), "header gives");
    }

    [Fact]
    public void BarePairsAreAskedForTheirScale()
    {
        string path = Write(
            "pairs.txt",
            [],
            Pairs.Select(p => FormattableString.Invariant($"{People[p.A][1]} {People[p.B][1]} {2 * p.Kinship}"))
        );
        Expect.Refused(() => Kinship.Read(path), "--kinship-scale");
        AssertSameFit(path, new() { Scale = KinshipScale.Twice });
    }

    [Fact]
    public void AChildOfSiblingsIsInbred()
    {
        Kinship kinship = Kinship.Read(
            Write("i.fam", [], ["f a 0 0 1 0", "f c a b 1 0", "f d a b 2 0", "f e c d 1 0"])
        );
        Assert.Equal([1, 1, 1, 1.25, 1], kinship.Related.Diagonal);
        Assert.Contains(kinship.Related.Pairs, pair => pair is { A: 1, B: 3, Value: 0.75 });
    }

    [Theory]
    [InlineData("k.kin0", "ID1 ID2 Kinship\na b 1.0\n", "far above 0.5")]
    [InlineData("k.kin0", "ID1 ID2 Kinship\na b 0.25\nb a 0.125\n", "two kinships")]
    [InlineData("k.kin0", "ID1 ID2 Kinship\na b close\n", "line 2")]
    [InlineData("k.kin0", "ID1 ID2 Kinship\na b 0.25\nc d\n", "line 3")]
    [InlineData("k.kin0", "ID1 ID2 IBS0 HetHet\na b 0.25 0.1\n", "no column Kinship")]
    [InlineData("k.fam", "f a b 0 1 0\nf b a 0 1 0\n", "own ancestor")]
    [InlineData("k.fam", "f a 0 0 1 0\nf a 0 0 1 0\n", "listed twice")]
    [InlineData("k.txt", "name age\nann 3\n", "no kinship file")]
    [InlineData("k.txt", "", "empty")]
    [InlineData("k.grm.bin", "x", "--make-bK-sparse")]
    [InlineData("k.grm.sp", "", "is empty")]
    public void AMalformedFileIsRefused(string name, string text, string message) =>
        Expect.Refused(() => Kinship.Read(_folder.Write(name, text)), message);

    [Fact]
    public void AKinshipOfOtherSamplesIsRefused() =>
        Expect.Refused(
            () => NullModel.Fit(Families.Sibships, "y ~ age", Kinship.Read(Families.Kin0)),
            "No sample",
            "families.kin0"
        );

    private static int Place(string id) => int.Parse(id[1..], CultureInfo.InvariantCulture) - 1;

    private static IEnumerable<string> Entries(int first, int factor) =>
        Pairs
            .Concat(People.Select((_, i) => (A: i, B: i, Kinship: 0.5)))
            .Select(p => FormattableString.Invariant($"{p.A + first}\t{p.B + first}\t{factor * p.Kinship}"));

    private static void AssertSameFit(string path, KinshipOptions options = null)
    {
        MixedModel model = NullModel.Fit(Families.Data, "ldl ~ age + sex", Kinship.Read(path, options));
        Families.AssertR("ldl variances", model.Variances.Select(variance => (variance.Name, variance.Estimate)));
        Assert.Empty(model.Warnings);
    }

    private string Write(string name, string[] header, IEnumerable<string> lines) =>
        _folder.Write(name, string.Join('\n', header.Concat(lines)) + "\n");
}
