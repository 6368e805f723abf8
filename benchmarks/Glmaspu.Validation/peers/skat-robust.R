# Prints the p-values of SKAT's robust SKAT-O, with flat weights, for a PLINK fileset whose genes each hold SIZE variants.
arguments <- commandArgs(trailingOnly = TRUE)
if (!requireNamespace("SKAT", quietly = TRUE)) quit(status = 3)
suppressMessages(library(SKAT))
size <- as.integer(arguments[2])
traits <- read.delim(paste0(arguments[1], ".tsv"))
null <- SKAT_Null_Model(y ~ z1 + z2, data = traits, out_type = "D", Adjustment = FALSE)

bed <- file(paste0(arguments[1], ".bed"), "rb")
invisible(readBin(bed, "raw", 3))
p <- c()
while (length(bytes <- as.integer(readBin(bed, "raw", size * nrow(traits) / 4))) > 0) {
  codes <- rbind(bytes %% 4, bytes %/% 4 %% 4, bytes %/% 16 %% 4, bytes %/% 64)
  gene <- matrix(c(2, NA, 1, 0)[codes + 1], nrow(traits))
  p <- c(p, suppressWarnings(SKATBinary_Robust(gene, null, method = "SKATO", weights.beta = c(1, 1)))$p.value)
}
cat(p, "\n")
