# Seconds for DoubleCauchy on a table of y and the set: 50 splits, 35 to train, 36 kept by DC-SIS, and the paper's powers.
# The penalty of its correlation estimate is fixed, which is faster than the paper's cross-validation.
if (!requireNamespace("DoubleCauchy", quietly = TRUE)) quit(status = 3)
table <- scale(as.matrix(read.csv(commandArgs(trailingOnly = TRUE)[1])))
seconds <- system.time(p <- suppressWarnings(DoubleCauchy::DoubleCauchy(
  n1 = 35, m = 50, Y = as.vector(table[, 1]), G = table[, -1], varselec.method = "DCSIS", J2 = 36,
  cor.est = "pdsoft", lam = 0.1, pow.param = c(0, 2, 4, 40), family = "gaussian"
)))[["elapsed"]]
message("R DoubleCauchy: p = ", format(p[["p.cauchy"]]))
cat(seconds, "\n")
