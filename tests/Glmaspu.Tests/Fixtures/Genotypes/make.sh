#!/bin/bash
# Makes the files of this folder with PLINK v2.00a3.5, bcftools 1.16, bgzip, tabix and bgenix.
# All genotypes here are simulated; eur.pruned.txt is about data/eur.bed.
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

# bcftools reads the contigs' names from an index where the header lacks them.
for name in calls dosages multiallelic; do
  sed '1a ##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">' $name.vcf | bgzip > headed.vcf.gz
  tabix -f headed.vcf.gz
  bcftools view --no-version -Ob -o $name.bcf headed.vcf.gz
done

bgzip -f indexed.vcf
tabix -f indexed.vcf.gz
tabix -f --csi indexed.vcf.gz
bcftools view --no-version -Ob -o indexed.bcf indexed.vcf.gz
bcftools index -f indexed.bcf
plink2 --vcf indexed.vcf.gz --export bgen-1.2 bits=8 ref-first --out indexed
bgenix -g indexed.bgen -index -clobber

bcftools view --no-version -Ob -o awkward.bcf awkward.vcf
bcftools +fill-tags awkward.bcf -- -t AC,AN | bcftools query -f '%ID\t%AC\t%AN\n' > awkward.bcftools.txt
plink2 --vcf awkward.vcf --update-sex sex.txt --make-pgen --out awkward
plink2 --pfile awkward --freq counts cols=alt,altfreq,nobs --out awkward
plink2 --pfile awkward --max-alleles 2 --make-bed --out awkward
plink2 --pfile awkward --max-alleles 2 --export bgen-1.2 bits=8 ref-first --out awkward

for settings in "50 5 0.2" "100 1 0.5" "20 20 0.1" "200 50 0.8"; do
  plink2 --bfile ../../../../data/eur --chr 21,22 --indep-pairwise $settings --out eur >&2
  echo "$settings $(wc -l < eur.prune.in)"
done > eur.pruned.txt

rm ./*.log headed.vcf.gz* eur.prune.in eur.prune.out keep.txt sex.txt calls-zstd.sample phased.sample
