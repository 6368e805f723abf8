# Seconds for refits of a zero-inflated Poisson model under Exponential(1) weights, from pscl's own start ("cold") or the unweighted fit ("warm").
if (!requireNamespace("pscl", quietly = TRUE)) quit(status = 3)
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[1])
formula <- as.formula(arguments[2])
control <- pscl::zeroinfl.control(start = if (arguments[4] == "warm") pscl::zeroinfl(formula, table)$coefficients)
set.seed(1)
seconds <- system.time(for (draw in seq_len(as.integer(arguments[3]))) {
  table$weight <- rexp(nrow(table))
  suppressWarnings(pscl::zeroinfl(formula, table, weights = weight, control = control))
})
cat(seconds[["elapsed"]], "\n")
