// Writes the simulated exome study into the current folder, with its genotypes as exome.bed, .bim and .fam.
// The committed genotypes are those after: plink2 --bfile exome --make-pgen --out exome

const int Subjects = 10_000;
const int Genes = 60;
const int VariantsPerGene = 40;

var random = new Random(1);
var lossOfFunction = new double[Subjects];
var missense = new double[Subjects];
List<byte> bed = [0x6C, 0x1B, 1];
List<string> bim = [];
List<string> annotations = [];
for (int gene = 1; gene <= Genes; gene++)
{
    for (int k = 0; k < VariantsPerGene; k++)
        AddVariant(gene, k);
}
File.WriteAllBytes("exome.bed", [.. bed]);
File.WriteAllLines("exome.bim", bim);
File.WriteAllLines("exome.fam", Enumerable.Range(0, Subjects).Select(i => $"s{i} s{i} 0 0 0 -9"));
File.WriteAllLines("exome.anno", annotations);
File.WriteAllLines(
    "traits.csv",
    Enumerable.Range(0, Subjects).Select(Subject).Prepend("IID,age,sex,illness,lipid,height")
);

void AddVariant(int gene, int k)
{
    bool isLowering = gene == 31 && k == 22;
    string consequence = isLowering ? "missense_variant" : Consequence();
    bool isDamaging = gene == 7 && consequence is "stop_gained" or "frameshift_variant";
    // Half of the variants have one to three carriers.
    int carriers = isLowering ? 90 : (int)Math.Min(Math.Pow(random.NextDouble(), -2), isDamaging ? 18 : 150);
    byte[] calls = [.. Enumerable.Repeat((byte)0xFF, Subjects / 4)];
    foreach (int i in Enumerable.Range(0, carriers).Select(_ => random.Next(Subjects)).Distinct())
    {
        calls[i / 4] ^= (byte)(1 << (2 * (i % 4)));
        lossOfFunction[i] += isDamaging ? 1 : 0;
        missense[i] += isLowering ? 1 : 0;
    }
    (int chromosome, int position) = (1 + ((gene - 1) / 10), (1_000_000 * gene) + (250 * k));
    bed.AddRange(calls);
    bim.Add($"{chromosome} {chromosome}:{position}:C:T 0 {position} T C");
    annotations.Add($"{chromosome}:{position}:C:T GENE{gene} {consequence}");
}

string Consequence() =>
    random.NextDouble() switch
    {
        < 0.1 => "stop_gained",
        < 0.2 => "frameshift_variant",
        < 0.7 => "missense_variant",
        _ => "synonymous_variant",
    };

string Subject(int i)
{
    (int age, int sex) = (40 + random.Next(30), random.Next(2));
    double risk = 1 / (1 + Math.Exp(3.4 - (0.04 * (age - 55)) - (0.3 * sex) - (2.2 * lossOfFunction[i])));
    double lipid = (0.01 * age) + (0.9 * lossOfFunction[i]) - (0.7 * missense[i]) + Normal();
    int illness = random.NextDouble() < risk ? 1 : 0;
    double height = 163 + (13 * sex) + (7 * Normal());
    return FormattableString.Invariant($"s{i},{age},{sex},{illness},{lipid:0.000},{height:0.0}");
}

double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
