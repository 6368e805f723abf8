# Seconds per set for R's tests, on a table of y, z and then sets of SIZE columns each: "aspu" (1,000 permutations) or "skat".
arguments <- commandArgs(trailingOnly = TRUE)
package <- if (arguments[2] == "aspu") "GLMaSPU" else "SKAT"
if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)
suppressMessages(library(package, character.only = TRUE))
table <- as.matrix(read.csv(arguments[1]))
size <- as.integer(arguments[3])
y <- table[, 1]
z <- table[, 2, drop = FALSE]
sets <- lapply(seq(3, ncol(table) - size + 1, by = size), function(first) table[, first:(first + size - 1)])
if (package == "SKAT") {
  null <- SKAT_Null_Model(y ~ z, out_type = "D", Adjustment = FALSE)
  test <- function(x) suppressWarnings(SKAT(x, null, weights = rep(1, size)))
} else {
  test <- function(x) aSPU_perm(y, x, cov = z, resample = "perm", model = "binomial", n.perm = 1000)
}
invisible(test(sets[[1]]))
cat(system.time(lapply(sets, test))[["elapsed"]] / length(sets), "\n")
