using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Plots;

public class ExportTests
{
    private static readonly DataFrame Odd = Frames
        .Of(("p_value", [1.234567e-9, double.NaN, -3]))
        .With("name", ["=1+1", "a|b <i>, \"c\"", @"50% & \x_1"]);

    [Fact]
    public void TablesKeepTextAsText()
    {
        using var folder = new ScratchFolder();
        Odd.Save(folder.PathOf("t.csv"));
        Assert.Equal(
            "p_value,name\n1.234567E-09,'=1+1\nNA,\"a|b <i>, \"\"c\"\"\"\n-3,50% & \\x_1\n",
            File.ReadAllText(folder.PathOf("t.csv"))
        );
        Assert.Equal(
            """
            | p\_value | name |
            |--:|---|
            | 1.2346e-09 | =1+1 |
            | NA | a\|b \<i\>, "c" |
            | -3 | 50% \& \\x\_1 |

            """,
            Odd.ToMarkdown()
        );
        Assert.Equal(
            """
            \begin{tabular}{rl}
            \hline
            p\_value & name \\
            \hline
            $1.2346 \times 10^{-9}$ & =1+1 \\
            NA & a$|$b $<$i$>$, "c" \\
            $-3$ & 50\% \& \textbackslash{}x\_1 \\
            \hline
            \end{tabular}

            """,
            Odd.ToLatex()
        );
        Assert.Contains(
            ".csv, .tsv, .md or .tex",
            Assert.Throws<GlmaspuException>(() => Odd.Save(folder.PathOf("t.xlsx"))).Message
        );
    }

    [NeedsProgramFact("chromium", "chromium-browser")]
    public void ChartsAreSavedAsImages()
    {
        using var folder = new ScratchFolder();
        var chart = Odd.Plot("name", "p_value", title: "</svg><script>é");
        foreach (string kind in new[] { "svg", "png", "pdf" })
            chart.Save(folder.PathOf($"chart.{kind}"));
        XDocument svg = XDocument.Load(folder.PathOf("chart.svg"));
        Assert.Contains("</svg><script>é", svg.Root.Value);
        Assert.Equal(2, svg.Descendants().Count(element => element.Attribute("class")?.Value == "point"));
        Assert.Equal(
            1800,
            BinaryPrimitives.ReadInt32BigEndian(File.ReadAllBytes(folder.PathOf("chart.png")).AsSpan(16))
        );
        string pdf = Encoding.Latin1.GetString(File.ReadAllBytes(folder.PathOf("chart.pdf")));
        Assert.Matches(
            @"/MediaBox \[0 0 675[.0-9]* 28[56]",
            Assert.Single(Regex.Matches(pdf, @"/MediaBox \[[^\]]*")).Value
        );
    }
}
