# snakemake --snakefile workflow/Snakefile --configfile workflow/example.yaml --cores 2

# The command, word by word. From a build: [dotnet, artifacts/bin/Glmaspu.Cli/release/Glmaspu.Cli.dll]
glmaspu: [glmaspu]

# Any options of `glmaspu scan`, without their dashes. true gives a flag, and a list several files or values.
scan:
  data: data/traits.tsv
  formula: disease ~ age + sex
  genotypes: data/eur.bed
  genes: data/genes.loc

# Writes disease.tsv, its record, disease.html, and the folder disease.shards.
out: artifacts/scans/disease
shards: 4

# For each shard.
threads: 1
mem_mb: 2000
minutes: 60
