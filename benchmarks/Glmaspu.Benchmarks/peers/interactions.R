# Seconds for a table of y, three covariates (the last is the environment), a fold number and the genotypes.
#   glmnet TABLE LAMBDA,...: the cross-validated lasso on that grid and those folds
#   asy TABLE:               aispu with its own defaults, which needs glmtlp 1.1
arguments <- commandArgs(trailingOnly = TRUE)
package <- if (arguments[1] == "glmnet") "glmnet" else "aispu"
if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)
table <- as.matrix(read.csv(arguments[2], header = FALSE))
y <- table[, 1]
covariates <- table[, 2:4]
genotypes <- table[, -(1:5)]
run <- function() {
  if (package == "glmnet") {
    # glmnet rescales the penalty factors to a mean of 1.
    factors <- rep(0:1, c(3, ncol(genotypes)))
    lambda <- as.numeric(strsplit(arguments[3], ",")[[1]]) * mean(factors)
    glmnet::cv.glmnet(cbind(covariates, genotypes), y, family = "binomial", lambda = lambda, foldid = table[, 5], penalty.factor = factors, standardize = FALSE)
  } else {
    products <- scale(genotypes, scale = FALSE) * (covariates[, 3] - mean(covariates[, 3]))
    aispu::aispu(y, products, cov = covariates, cov2 = genotypes, model = "binomial", penalty = "tlp", tau = 0.1, resample = arguments[1], n.perm = 1000)
  }
}
set.seed(1)
cat(median(replicate(3, system.time(run())[["elapsed"]])), "\n")
