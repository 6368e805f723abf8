# The R package SKAT, on the example genotypes. Both weigh by Beta(1, 25).
suppressMessages(library(SKAT))
traits <- read.delim("data/traits.tsv")
samples <- read.table("data/eur.fam")
traits <- traits[match(samples$V2, traits$IID), ]
null <- SKAT_Null_Model(disease ~ age + sex, out_type = "D", data = traits, Adjustment = FALSE)

variants <- read.table("data/eur.bim")$V2[1:90]
sets <- tempfile()
write.table(data.frame(rep(c("a", "b", "c"), each = 30), variants), sets, quote = FALSE, row.names = FALSE, col.names = FALSE)
stored <- c(tempfile(), tempfile())
invisible(capture.output({
  Generate_SSD_SetID("data/eur.bed", "data/eur.bim", "data/eur.fam", sets, stored[1], stored[2])
  opened <- Open_SSD(stored[1], stored[2])
}))

calls <- list(skat = list(), burden = list(r.corr = 1), `skat-o` = list(method = "SKATO"))
for (test in names(calls)) {
  invisible(capture.output(in_r <- suppressWarnings(do.call(SKAT.SSD.All, c(list(opened, null), calls[[test]])))))
  table <- tempfile(fileext = ".tsv")
  run(
    "scan", "--data", "data/traits.tsv", "--formula", "disease ~ age + sex", "--genotypes", "data/eur.bed", "--sets", sets,
    "--test", test, "--weights", "beta(1,25)", "--pvalue", "asymptotic", "--out", table
  )
  row(paste("SKAT.SSD.All of three sets,", test), in_r$results$P.value, read.delim(table)$p)
}
