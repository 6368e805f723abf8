# The R package aispu, with glmtlp 1.1: first step by step at the paper's dimensions, and then call by call.
suppressMessages({
  library(aispu)
  library(glmtlp)
})
formula <- "y ~ z1 + z2 + e"
covariates <- function(data) as.matrix(data[c("z1", "z2", "e")])
products <- function(data) scale(columns(data, "x"), scale = FALSE) * (data$e - mean(data$e))

# Our fit and scores beside R's, at the tuning that R used.
steps <- function(what, data, coefficients, risks, ...) {
  fit <- ours("fit", data, formula, "--penalize", "x*", ...)
  mine <- setNames(rep(0, length(coefficients)), names(coefficients))
  mine[fit$coefficients$name] <- fit$coefficients$estimate
  is_snp <- startsWith(names(coefficients), "x")
  scores <- crossprod(products(data), data$y - risks) / nrow(data)
  result <- ours("test", data, formula, "--set", "x*", "--environment", "e", "--pvalue", "banded", "--bandwidth", 3, ...)
  row(
    paste0(what, ": columns, their sum of sizes, SPU(1), SPU(2)"),
    c(sum(coefficients[is_snp] != 0), sum(abs(coefficients[is_snp])), sum(scores), sum(scores^2)),
    c(sum(mine[is_snp] != 0), sum(abs(mine[is_snp])), result$components$statistic[1:2])
  )
}

figure1 <- simulated(
  "--design", "aispu", "--subjects", 2000, "--variables", 300, "--sparsity", 0.2, "--effect", 0.17,
  "--positive-main-effects", 20, "--negative-main-effects", 20
)
table3 <- lapply(1:3, function(seed) simulated("--design", "aispu", "--effect", 2, "--seed", seed))
for (data in c(list(figure1), table3)) {
  design <- cbind(covariates(data), columns(data, "x"))
  factors <- as.numeric(startsWith(colnames(design), "x"))
  # glmnet rescales the penalty factors to a mean of 1.
  rescaled <- function(lambda) lambda / mean(factors)
  name <- paste("n =", nrow(data))
  lambda <- 2.5 * sqrt(0.2 * 0.32 / nrow(data))

  tlp <- glmTLP(design, data$y, "binomial", lambda = lambda, tau = 0.1, penalty.factor = factors, standardize = FALSE)
  steps(paste0(name, ", TLP"), data, coef(tlp)[, 1], predict(tlp, design, type = "response"), "--lambda", rescaled(lambda), "--tau", 0.1)
  if (nrow(data) < 2000) next

  lasso <- glmnet::glmnet(design, data$y, "binomial", lambda = lambda, penalty.factor = factors, standardize = FALSE)
  steps(paste0(name, ", lasso"), data, coef(lasso)[, 1], predict(lasso, design, type = "response"), "--penalty", "lasso", "--lambda", rescaled(lambda))

  # ncvreg divides a logistic fit's concavity by the working weights.
  lambda <- 2 * sqrt(0.2 / nrow(data))
  mcp <- ncvreg::ncvreg(design, data$y, "binomial", "MCP", lambda = lambda * c(8, 4, 2, 1), penalty.factor = factors)
  risks <- predict(mcp, design, type = "response")[, 4]
  for (concavity in c(3, round(3 / mean(risks * (1 - risks))))) {
    steps(paste0(name, ", MCP, our concavity ", concavity), data, coef(mcp)[, 4], risks, "--penalty", "mcp", "--lambda", lambda, "--concavity", concavity)
  }
}

# Each side cross-validates for itself. A row has the p-values of the powers 1 to 6 and ∞, and then aiSPU's.
data <- simulated("--design", "aispu", "--subjects", 400, "--variables", 40, "--sparsity", 0.1, "--effect", 0.6)
# The package takes a matrix to have one class, as before R 4. Its functions are given that.
older <- new.env(parent = asNamespace("aispu"))
older$class <- function(x) base::class(x)[1]
for (name in ls(asNamespace("aispu"))) older[[name]] <- `environment<-`(get(name, asNamespace("aispu")), older)
or_failure <- function(value) {
  tryCatch(value, error = function(error) {
    message("R failed: ", conditionMessage(error))
    NA
  })
}
in_r <- function(...) {
  or_failure(older$aispu(data$y, products(data), covariates(data), columns(data, "x"), model = "binomial", n.perm = 500, ...)$pvs)
}
test <- function(...) p_values(ours("test", data, formula, "--set", "x*", "--environment", "e", ...))
row("tlp, asy", in_r(penalty = "tlp", resample = "asy"), test("--tau", 0.1, "--pvalue", "banded", "--bandwidth", 3))
row("tlp, asy-boot", in_r(penalty = "tlp", resample = "asy-boot"), test("--tau", 0.1, "--pvalue", "asymptotic"))
row("tlp, boot", in_r(penalty = "tlp", resample = "boot"), test("--tau", 0.1, "--pvalue", "bootstrap"))
row("net, boot", in_r(penalty = "net", resample = "boot"), test("--penalty", "elastic-net", "--pvalue", "bootstrap"))
for (spelling in c("SCAD", "scad")) {
  row(paste0(spelling, ", boot"), in_r(penalty = spelling, resample = "boot"), test("--penalty", "scad", "--pvalue", "bootstrap"))
}
row(
  "lasso, standardized, boot",
  in_r(penalty = "lasso", standardize = TRUE, resample = "boot"),
  test("--penalty", "lasso", "--standardize-penalized", "--pvalue", "bootstrap")
)

data <- simulated("--design", "aispu-linear", "--subjects", 100, "--variables", 40, "--sparsity", 0.1, "--effect", 0.4)
x <- columns(data, "x")
z <- columns(data, "z")
test <- function(...) ours("test", data, "y ~ 1", "--set", "x*", "--penalize", "z*", ...)
row(
  "any X and cov2, lasso, boot",
  aispu(data$y, scale(x, scale = FALSE), NULL, z, model = "gaussian", penalty = "lasso", resample = "boot", n.perm = 500)$pvs,
  p_values(test("--penalty", "lasso", "--pvalue", "bootstrap"))
)
wider <- scale(cbind(x, z), scale = FALSE)
invisible(capture.output(splits <- replicate(7, or_failure(ST(wider, data$y - mean(data$y), 30, seq_len(ncol(x)))[[4]]))))
row("ST's p-value, over seven splits", sort(splits), sort(sapply(1:7, function(seed) test("--test", "st", "--seed", seed)$pValue)))
