# The R package DoubleCauchy. A row has the p-values of T₂, T₄, T₆ and T₄₂, and then their combination.
suppressMessages(library(DoubleCauchy))
powers <- c(0, 2, 4, 40)

# One split, step by step: both sides get the same testing half and weights.
for (variables in c(50, 200)) {
  data <- simulated("--design", "double-cauchy", "--variables", variables, "--sparsity", 0.1, "--effect", 0.3)
  trains <- seq_len(nrow(data)) %% 2 == 0
  x <- columns(data, "x")
  weights <- as.vector(cor(x[trains, ], data$y[trains]))
  weights <- weights / max(abs(weights))
  path <- tempfile()
  write.table(data.frame(colnames(x), weights), path, quote = FALSE, row.names = FALSE, col.names = FALSE)
  test <- function(...) {
    p_values(ours("test", data[!trains, ], "y ~ 1", "--set", "x*", "--test", "side-information", "--weights", path, ...))[-1]
  }
  in_r <- AdapSide(data$y[!trains], x[!trains, ], "pdsoft.cv", lam = c(0.1, 0.2, 0.3, 0.4), weights = weights, pow.param = powers)
  name <- paste("AdapSide,", variables, "variables, 100 subjects")
  row(paste0(name, "; ours asymptotic"), in_r, test("--pvalue", "asymptotic"))
  row(paste0(name, "; ours with --rothman"), in_r, test("--rothman"))
  row(paste0(name, "; our default"), in_r, test())
}

# The whole test. Each side draws its own splits.
for (seed in 1:3) {
  data <- simulated("--design", "double-cauchy", "--sparsity", 0.05, "--effect", 0.5, "--seed", seed)
  in_r <- DoubleCauchy(
    n1 = 80, m = 20, Y = data$y, G = columns(data, "x"), varselec.method = "DCSIS", J2 = 20,
    cor.est = "pdsoft", lam = 0.1, pow.param = powers, family = "binomial"
  )
  result <- ours(
    "test", data, "y ~ 1", "--set", "x*", "--test", "double-cauchy", "--pvalue", "asymptotic",
    "--training-share", 0.4, "--splits", 20, "--screening", "dc-sis", "--keep", 20
  )
  row(paste("DoubleCauchy, DC-SIS keeps 20, data set", seed), in_r, p_values(result)[-1])
}
