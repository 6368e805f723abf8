#!/bin/sh
# The same GWAS of the simulated trait ldl (and of disease), in 30 variants of APP, as each program writes it.
# Needs plink1.9, plink2, bolt and metal. Run from this folder.
set -e
data=${DATA:-../../../../data}
work=$(mktemp -d)
awk 'NR == 1 { print "FID IID ldl disease"; next } { print $1, $2, $7, $6 + 1 }' "$data/traits.tsv" > "$work/traits"
awk 'NR == 1 { print "FID IID age"; next } { print $1, $2, $3 }' "$data/traits.tsv" > "$work/age"
awk '$1 == 21 && $4 > 27252861 { print $2 }' "$data/eur.bim" | head -30 > "$work/ids"
plink2 --bfile "$data/eur" --extract "$work/ids" --make-bed --out "$work/app"
study="--bfile $work/app --pheno $work/traits --covar $work/age --out $work/out"

plink2 $study --no-psam-pheno --glm cols=+a1freq
cp "$work/out.ldl.glm.linear" plink2.glm.linear
cp "$work/out.disease.glm.logistic.hybrid" plink2.glm.logistic.hybrid
plink1.9 $study --allow-no-sex --pheno-name ldl --linear
cp "$work/out.assoc.linear" plink1.assoc.linear
plink1.9 $study --allow-no-sex --pheno-name disease --logistic
cp "$work/out.assoc.logistic" plink1.assoc.logistic
plink2 --bfile "$data/eur" --thin-count 300 --seed 1 --write-snplist --out "$work/few"
cat "$work/few.snplist" >> "$work/ids"
plink2 --bfile "$data/eur" --extract "$work/ids" --make-bed --out "$work/more"
bolt --bfile "$work/more" --phenoFile "$work/traits" --phenoCol ldl --covarFile "$work/age" --qCovarCol age \
    --verboseStats --statsFile "$work/bolt"
awk 'NR == FNR { wanted[$2]; next } FNR == 1 || $1 in wanted' "$work/app.bim" "$work/bolt" > ldl.bolt
printf 'SCHEME STDERR\nLOGPVALUE ON\nAVERAGEFREQ ON\nMARKER SNP\nALLELE ALLELE1 ALLELE0\nFREQ A1FREQ\nEFFECT BETA\nSTDERR SE\nPROCESS ldl.bolt\nOUTFILE %s/metal .tbl\nANALYZE\nQUIT\n' "$work" | metal
cp "$work/metal1.tbl" ldl.metal
