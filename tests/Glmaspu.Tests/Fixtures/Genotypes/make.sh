#!/bin/bash
# Makes the files of this folder with PLINK v2.00a3.5 and bgzip. All genotypes here are simulated; eur.pruned.txt is about data/eur.bed.
set -euo pipefail
cd "$(dirname "$0")"
python3 simulate.py

plink2 --vcf calls.vcf --update-sex sex.txt --make-pgen --out calls
plink2 --pfile calls --make-bed --out calls
plink2 --pfile calls --export bgen-1.2 bits=8 ref-first --out calls
plink2 --pfile calls --export bgen-1.3 bits=11 --out calls-zstd
plink2 --pfile calls --export vcf bgz --out calls
plink2 --pfile calls --freq --hardy --out calls

# Filters on the first 200 samples.
head -n 201 sex.txt > keep.txt
plink2 --pfile calls --keep keep.txt --geno 0.03 --hwe 1e-3 --maf 0.05 --write-snplist --out calls-filtered

sed -i '1a ##FORMAT=<ID=DS,Number=A,Type=Float,Description="Dosage">' dosages.vcf
plink2 --vcf dosages.vcf dosage=DS --make-pgen --out dosages
plink2 --pfile dosages --export bgen-1.3 bits=16 ref-first --out dosages
plink2 --vcf phased.vcf --export bgen-1.2 bits=4 ref-first --out phased
plink2 --vcf multiallelic.vcf --make-pgen vzs --out multiallelic

for settings in "50 5 0.2" "100 1 0.5" "20 20 0.1" "200 50 0.8"; do
  plink2 --bfile ../../../../data/eur --chr 21,22 --indep-pairwise $settings --out eur >&2
  echo "$settings $(wc -l < eur.prune.in)"
done > eur.pruned.txt

rm ./*.log eur.prune.in eur.prune.out keep.txt sex.txt calls-zstd.sample phased.sample
