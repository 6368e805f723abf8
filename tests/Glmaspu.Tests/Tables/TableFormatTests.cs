using System.Globalization;
using System.Text;
using CsCheck;
using Glmaspu.Data;
using Microsoft.Data.Analysis;
using static Glmaspu.Tests.Tables.TextTables;

namespace Glmaspu.Tests.Tables;

/// <summary>One invented table, saved in many ways.</summary>
public sealed class TableFormatTests : IDisposable
{
    private const string Csv = "id,age,ldl,site\n007,61,3.25,Zürich\n008,NA,-0.5,Köln\n010,47,,\n";
    private const string Expected =
        "id: '007' '008' '010' | age: 61 NA 47 | ldl: 3.25 -0.5 NA | site: 'Zürich' 'Köln' NA";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Csv)]
    [InlineData("id\tage\tldl\tsite\r\n007\t61\t3.25\tZürich\r\n008\tN/A\t-0.5\tKöln\r\n010\t47\tNaN\t.")]
    [InlineData("id;age;ldl;site\r007;61;3,25;Zürich\r008;#N/A;-0,5;Köln\r010;47;;\r")]
    [InlineData("id  age  ldl   site\n007  61  3,25 Zürich\n  008 NA\t-,5 \"Köln\"\n010 47 . NA\n")]
    [InlineData(
        "\"id\",\"age\",\"ldl\",\"site\"\n\"007\",\"61\",\"3,25\",\"Zürich\"\n\"008\",\"\",\"-0,5\",\"Köln\"\n\"010\",\"47\",\"\",\"\"\n"
    )]
    [InlineData(
        " id , age , ldl , site \n\n=\"007\", 61 ,\u00A03.25, \"Zürich\" \n,,,\n008, NA, \u22120.5, Ko\u0308ln\n010, 4.7e1, , \n\n"
    )]
    [InlineData("Baseline visit\nExported on Monday, by the lab\n\n" + Csv)]
    [InlineData("Baseline visit,,,\n,,,\n" + Csv + "# The end\n")]
    [InlineData("## made by a script\n# with, three, commas, here\n" + Csv)]
    [InlineData("The four word title\n\nid age ldl site\n007 61 3.25 Zürich\n008 NA -0.5 Köln\n010 47 NA NA\n")]
    [InlineData("sep=|\nid|age|ldl|site|\n007|61|3.25|Zürich|\n008||-0.5|Köln|\n010|47|||\n")]
    [InlineData("id,age,ldl,site\n007,61,3.25,Zürich,\n008,NA,-0.5,Köln,\n010,47,,,\n")]
    public void LayoutsReadTheSame(string text) => Assert.Equal(Expected, Show(Load(text).Data));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EncodingsReadTheSameEvenCompressed(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Csv)];
        using var zstd = new ZstdSharp.Compressor();

        Assert.All(
            [bytes, Gzip(bytes), [.. Gzip(bytes[..20]), .. Gzip(bytes[20..])], zstd.Wrap(bytes).ToArray()],
            (byte[] saved) =>
            {
                File.WriteAllBytes(_folder.PathOf("t"), saved);
                LoadedTable table = Table.Load(_folder.PathOf("t"));
                Assert.Equal(Expected, Show(table.Data));
                Assert.Equal(name == "latin1", table.Warnings.Any(warning => warning.Contains("Windows-1252")));
            }
        );
    }

    [Fact]
    public void OtherEncodingsCanBeMixedInOrNamed()
    {
        File.WriteAllBytes(_folder.PathOf("t"), [.. "site\nKöln\nZ"u8, 0xFC, .. "rich\n"u8]);
        Assert.Equal("site: 'Köln' 'Zürich'", Show(Table.Read(_folder.PathOf("t"))));

        File.WriteAllBytes(_folder.PathOf("t"), [.. "site\n"u8, 0xD3, 0xF4, 0xE0]);
        Assert.Equal(
            "site: 'Уфа'",
            Show(Table.Read(_folder.PathOf("t"), new TableOptions { Encoding = "windows-1251" }))
        );
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void TheMachinesCultureDoesNotMatter(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.All([_folder.Write("t.csv", Csv), Fixture("people.xlsx"), Fixture("people.parquet")], path =>
                Assert.Equal(Expected, Show(Table.Read(path)))
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ASheetCanBeChosen()
    {
        Assert.Equal(
            "id: 'a' | y: 'true'",
            Show(Table.Read(Fixture("people.xlsx"), new TableOptions { Sheet = "other" }))
        );
        Assert.Contains(
            "'Cover', 'Data', 'Other'",
            Assert
                .Throws<GlmaspuException>(() => Table.Read(Fixture("people.xlsx"), new TableOptions { Sheet = "x" }))
                .Message
        );
    }

    [Fact]
    public void ANestedParquetColumnIsLeftOutByName() =>
        Assert.Contains(
            "'visits' was left out",
            Assert.Single(Table.WarningsOf(Table.Read(Fixture("nested.parquet"))))
        );

    [Fact]
    public void RunLengthBooleansAreRefusedByNameAndBlockNothingElse()
    {
        DataFrame runs = Table.Read(Fixture("booleans-v2.parquet"));

        // The treated have the values 20 to 39, and the others 0 to 19.
        Expect.Close(
            20,
            NullModel.Fit(Table.Read(Fixture("booleans-v1.parquet")), "y ~ treated").Coefficients[1].Estimate
        );
        Expect.Close(19.5, NullModel.Fit(runs, "y ~ 1").Coefficients[0].Estimate);
        Expect.Refused(() => NullModel.Fit(runs, "y ~ treated"), "'treated'", "run-length");
    }

    [Fact]
    public void ZstandardMayStartWithAFrameToSkip()
    {
        using var zstd = new ZstdSharp.Compressor();
        byte[] skippable = [0x50, 0x2A, 0x4D, 0x18, 2, 0, 0, 0, 0xAB, 0xCD];
        File.WriteAllBytes(_folder.PathOf("t"), [.. skippable, .. zstd.Wrap(Encoding.UTF8.GetBytes(Csv))]);

        Assert.Equal(Expected, Show(Table.Read(_folder.PathOf("t"))));
    }

    [Fact]
    public void CompressedFilesCutAnywhereAreErrors()
    {
        using var zstd = new ZstdSharp.Compressor();
        foreach (
            byte[] whole in new[]
            {
                Gzip(Encoding.UTF8.GetBytes(Csv)),
                zstd.Wrap(Encoding.UTF8.GetBytes(Csv)).ToArray(),
            }
        )
        {
            for (int length = 0; length < whole.Length; length++)
            {
                File.WriteAllBytes(_folder.PathOf("t"), whole[..length]);
                Assert.Throws<GlmaspuException>(() => Table.Read(_folder.PathOf("t")));
            }
        }
    }

    [Theory]
    [InlineData("people.csv")]
    [InlineData("people.xlsx")]
    [InlineData("people.parquet")]
    public void MutatedFilesAreReadOrRefused(string name)
    {
        byte[] original = name == "people.csv" ? Encoding.UTF8.GetBytes(Csv) : File.ReadAllBytes(Fixture(name));

        Assert.Empty(Mutations.Escapes(original, _folder.PathOf(name), () => Table.Read(_folder.PathOf(name))));
        Assert.Empty(
            Mutations.Escapes(original, _folder.PathOf(name), () =>
                Table.Read(_folder.PathOf(name), new TableOptions { Transpose = true })
            )
        );
    }

    [Fact]
    public void NumbersParseToTheSameBitsAsInTheRuntime()
    {
        string[] formats = ["F1", "F3", "F9", "F14", "R", "E5", "G17"];
        var random = new PCG(1, 1);
        Gen<string> texts = Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, formats.Length - 1], (value, format) =>
            value.ToString(formats[format], CultureInfo.InvariantCulture)
        );
        for (int i = 0; i < 20_000; i++)
        {
            string text = texts.Generate(random, null, out _);
            Assert.True(
                NumberText.TryParse(text, '.', out double point)
                    & NumberText.TryParse(text.Replace('.', ','), ',', out double comma),
                text
            );
            Assert.Equal((double.Parse(text, CultureInfo.InvariantCulture), point), (point, comma));
        }
    }
}
