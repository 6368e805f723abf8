"""Writes the simulated VCF files that make.sh converts, and the sexes of their samples."""
import random

rng = random.Random(4)


def write(name, n, records, fmt="GT"):
    with open(name, "w") as out:
        out.write("##fileformat=VCFv4.2\n")
        out.write("\t".join("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT".split() + [f"{i:03}" for i in range(1, n + 1)]) + "\n")
        for number, (chrom, alts, calls) in enumerate(records, 1):
            out.write("\t".join([chrom, str(100 * number), f"v{number}", "G", alts, ".", ".", ".", fmt] + calls) + "\n")


def draw(n, frequency, missing=0.0, inbreeding=0.0):
    def one():
        a = int(rng.random() < frequency)
        return None if rng.random() < missing else (a, a if rng.random() < inbreeding else int(rng.random() < frequency))
    return [one() for _ in range(n)]


def text(pair, mark="/"):
    return "./." if pair is None else f"{pair[0]}{mark}{pair[1]}"


# Hard calls that bring out every kind of .pgen record: rare, common, nearly fixed, nearly all missing, in LD, and in inverted LD.
n = 301
rows = [draw(n, f, m, i) for f in (0.004, 0.03, 0.1, 0.3, 0.6, 0.92, 0.99) for m, i in ((0, 0), (0.04, 0), (0.01, 0.5))]
basis = draw(n, 0.4)
near = [(1, 1) if rng.random() < 0.03 else pair for pair in basis]
tie = [(0, 0), (1, 1), (0, 1)] * 100 + [None]
rows += [basis, near, [(1 - a, 1 - b) for a, b in near], draw(n, 0.3, 0.97), [(0, 0)] * n, tie]
records = [("1", "A", [text(pair) for pair in row]) for row in rows] + [("2", "T", [text(pair) for pair in reversed(tie)])]
for frequency, in_males in ((0.05, 0.05), (0.3, 0.3), (0.45, 0.7), (0.8, 0.5)):
    pairs = draw(n, frequency, 0.02)
    records.append(("X", "C", [text(pair) if i % 2 else "." if pair is None else str(int(rng.random() < in_males)) for i, pair in enumerate(pairs)]))
write("calls.vcf", n, records)
with open("sex.txt", "w") as out:
    out.write("#IID SEX\n" + "".join(f"{i + 1:03} {1 + i % 2}\n" for i in range(n)))

# Dosages for a few, some or all samples, after no, some or all phases. At 256 samples a .pgen sample number grows to two bytes.
n, records = 256, []
for share in (0.02, 0.4, 1):
    for phased in (0, 0.5, 1):
        def field(pair):
            call = text(pair, "|" if rng.random() < phased else "/")
            return "./.:." if pair is None else f"{call}:{abs(sum(pair) - (round(rng.random() * 0.09, 2) if rng.random() < share else 0)):.3g}"
        records.append(("1", "A", [field(pair) for pair in draw(n, 0.3, 0.01 * (share < 1))]))
records.append(("1", "A", [f"./.:{rng.uniform(0, 2):.2f}" for _ in range(n)]))
write("dosages.vcf", n, records, "GT:DS")

# Two to seven alternate alleles, the later ones rare or common.
records = []
for alts in ("A,C", "A,C,T", "A,C,T,GA,GC", "A,C,T,GA,GC,GG,GT"):
    for later in (0.004, 0.3):
        weights = [1, 1] + [later] * alts.count(",")
        records.append(("1", alts, [text(None if rng.random() < 0.02 else rng.choices(range(len(weights)), weights, k=2), "|") for _ in range(n)]))
write("multiallelic.vcf", n, records)

write("phased.vcf", n, [("1", "A", [text(pair, "|") for pair in draw(n, 0.4, missing)]) for missing in (0, 0.05)])


def write_sites(name, n, records):
    """With the header lines that bcftools needs. A record is a chromosome, a position, REF, ALT and the calls."""
    with open(name, "w") as out:
        out.write('##fileformat=VCFv4.2\n##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n')
        out.writelines(f"##contig=<ID={chrom}>\n" for chrom in dict.fromkeys(record[0] for record in records))
        out.write("\t".join("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT".split() + [f"{i:03}" for i in range(1, n + 1)]) + "\n")
        for number, (chrom, position, ref, alts, calls) in enumerate(records, 1):
            out.write("\t".join([chrom, str(position), f"v{number}", ref, alts, ".", ".", ".", "GT"] + calls) + "\n")


# Enough for several bgzip blocks, index windows and database pages, with shared positions and deletions that cross windows.
n, records = 30, []
for chrom in ("1", "2", "10"):
    position = 1
    for _ in range(300):
        step = rng.choice((0, 1, 50, 3000, 9000, 70000))
        position += step
        alleles = ("G" * rng.choice((2, 300)), "G") if step == 0 else ("G", "A")
        records.append((chrom, position, *alleles, [text(pair) for pair in draw(n, 0.3, 0.02)]))
# Chromosome 10 is this long only in GRCh37.
records.append(("10", 135_000_000, *records[0][2:]))
write_sites("indexed.vcf", n, records)


# Alleles that are not plain bases, and the chromosomes that not everyone has twice. Even samples are male, as in sex.txt.
def calls_of(alts, ploidies):
    weights = [2] + [rng.choice((1, 5)) for _ in alts.split(",")]
    def one(ploidy):
        if ploidy == 0 or rng.random() < 0.05:
            return "/".join("." * max(ploidy, 1))
        return "/".join(map(str, sorted(rng.choices(range(len(weights)), weights, k=ploidy))))
    return [one(ploidies[i % 2]) for i in range(n)]


n, records = 60, []
for chrom, ploidies in (("1", (2, 2)), ("X", (1, 2)), ("Y", (1, 0)), ("MT", (1, 1))):
    for k, alts in enumerate(("A", "C", "*", "<DEL>", "A,C", "A,*", "A,C,<NON_REF>")):
        records.append((chrom, 5_000_000 + k if chrom == "X" else 100 + k, "G", alts, calls_of(alts, ploidies)))
write_sites("awkward.vcf", n, records)
