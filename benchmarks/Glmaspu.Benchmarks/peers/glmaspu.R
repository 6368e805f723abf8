# Seconds for GLMaSPU on a table of y, z1, z2 and the set: by permutation ("perm") or asymptotically from bootstrap draws ("boot").
if (!requireNamespace("GLMaSPU", quietly = TRUE)) quit(status = 3)
suppressMessages(library(GLMaSPU))
arguments <- commandArgs(trailingOnly = TRUE)
table <- as.matrix(read.csv(arguments[1]))
draws <- as.integer(arguments[3])
run <- function() {
  if (arguments[2] == "perm") {
    aSPU_perm(table[, 1], table[, -(1:3)], cov = table[, 2:3], resample = "perm", model = "binomial", n.perm = draws)
  } else {
    aSPU_apval(table[, 1], table[, -(1:3)], cov = table[, 2:3], resample = "boot", model = "binomial", n.perm = draws)
  }
}
cat(median(replicate(3, system.time(run())[["elapsed"]])), "\n")
