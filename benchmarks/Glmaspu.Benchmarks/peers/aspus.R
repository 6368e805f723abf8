# Seconds for aSPUs of the R package aSPU, given a table of z and then the correlations, and a number of draws.
if (!requireNamespace("aSPU", quietly = TRUE)) quit(status = 3)
arguments <- commandArgs(trailingOnly = TRUE)
table <- as.matrix(read.csv(arguments[1], header = FALSE))
run <- function() aSPU::aSPUs(table[, 1], table[, -1], pow = c(1:6, Inf), n.perm = as.integer(arguments[2]), prune = FALSE)
cat(min(replicate(2, system.time(run())[["elapsed"]])), "\n")
