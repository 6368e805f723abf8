using System.Text;
using Glmaspu.Scans;

namespace Glmaspu.Commands;

internal sealed class ReportVerb : Verb
{
    public override string Name => "report";

    public override string Description => "Write a scan as one HTML page that opens offline.";

    public override int Step => 7;

    public override string Operands => "FILE.tsv";

    public override IReadOnlyList<Type> TakesAsOperand => [typeof(ScanResult)];

    public override bool TakesFigure => false;

    public override string Example(bool notebook) => "report ldl.tsv --out ldl.html";

    public override IEnumerable<CommandOption> Options(bool notebook) => [ScanVerb.Out, ScanVerb.Force];

    public override object Run(Invocation invocation)
    {
        string output = invocation.Require(ScanVerb.Out, "report.html");
        if (invocation.Operands is not [string source])
            throw new GlmaspuException("report takes one scan. Merge shards first.");
        ScanResult scan = invocation.Host.Variable(source) as ScanResult ?? ScanResult.Read(source);
        // A page is cheap to make again, but a slip of the hand must not cost a file of results.
        if (
            File.Exists(output)
            && !invocation.Get(ScanVerb.Force)
            && File.ReadLines(output).FirstOrDefault("<!DOCTYPE html>") != "<!DOCTYPE html>"
        )
            throw new GlmaspuException(
                $"'{output}' exists and is not a report. Choose another output file, or use --force to replace it."
            );
        WholeFile.Write(output, Encoding.UTF8.GetBytes(scan.ToOfflineHtml()));
        return $"Wrote {output}.";
    }
}
