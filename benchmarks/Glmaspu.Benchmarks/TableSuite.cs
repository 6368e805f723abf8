using Glmaspu.Numerics;
using nietras.SeparatedValues;

namespace Glmaspu.Benchmarks;

/// <summary>Reading a wide table of simulated numbers.</summary>
internal sealed class TableSuite : Suite
{
    private const int Rows = 1000,
        Columns = 20_000;

    public override string Name => "table";

    public override void Run()
    {
        string path = Path.GetTempFileName();
        var random = new RandomStream(1, Purpose.Simulation, 0);
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, Rows)
                .Select(i =>
                    $"s{i},{string.Join(',', Enumerable.Range(0, Columns).Select(_ => (14 * random.NextUniform()).ToString("0.000")))}"
                )
                .Prepend($"id,{string.Join(',', Enumerable.Range(0, Columns).Select(j => $"g{j}"))}")
        );
        AtMost(
            "reading 1,000 × 20,000 numbers",
            Time(() => Table.Read(path), 5),
            "a bare Sep pass",
            Time(() => BarePass(path), 5),
            2
        );
        AtMost(
            "the same, first in a new process",
            Alone($"ours|{path}").Seconds,
            "the same",
            Alone($"sep|{path}").Seconds,
            2
        );
        File.Delete(path);
    }

    public override void RunAlone(string work)
    {
        string[] parts = work.Split('|');
        if (parts[0] == "ours")
            Table.Read(parts[1]);
        else
            BarePass(parts[1]);
    }

    private static double BarePass(string path)
    {
        double sum = 0;
        using SepReader reader = Sep.New(',').Reader().FromFile(path);
        foreach (SepReader.Row row in reader)
        {
            for (int j = 1; j <= Columns; j++)
                sum += row[j].Parse<double>();
        }
        return sum;
    }
}
