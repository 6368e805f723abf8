# The R package GLMaSPU. A row of aSPU has the p-values of the powers 1 to 6 and ∞, and then its own.
library(GLMaSPU)
data <- simulated("--design", "aspu", "--variables", 300, "--effect", 0.1)
x <- columns(data, "x")
z <- columns(data, "z")
test <- function(...) ours("test", data, "y ~ z1 + z2", "--set", "x*", ...)

row(
  "aSPU_perm, perm",
  aSPU_perm(data$y, x, z, "perm", "binomial", n.perm = 20000)$pvs,
  p_values(test("--pvalue", "permutation", "--draws", 20000))
)
row(
  "aSPU_perm, boot",
  aSPU_perm(data$y, x, z, "boot", "binomial", n.perm = 2000)$pvs,
  p_values(test("--pvalue", "bootstrap"))
)
row("aSPU_apval", aSPU_apval(data$y, x, z, model = "binomial", n.perm = 2000)$pvs, p_values(test("--pvalue", "asymptotic")))
row(
  "aSPU_perm with its default model, which is Gaussian",
  aSPU_perm(data$y, x, z, "perm", n.perm = 20000, pow = c(1, 2, Inf))$pvs,
  p_values(test("--pvalue", "permutation", "--family", "gaussian", "--powers", "1,2,inf"))
)
for (name in c("Goeman", "HDGLM")) {
  row(
    paste0(name, "_perm"),
    get(paste0(name, "_perm"))(data$y, x, z, "binomial", n.perm = 1000)$pvs,
    test("--test", tolower(name), "--pvalue", "permutation")$pValue
  )
}

made <- generate_data(1, 2000, 20, c(1, 1, 1), rep(0, 20))
example <- simulated("--design", "aspu", "--subjects", 2000, "--variables", 20, "--effect", 0)
describe <- function(x, y) c(var(x[, 1]), cor(x[, 1], x[, 2]), length(unique(y)))
row("generate_data: variance, correlation, distinct outcomes", describe(made$X, made$Y), describe(columns(example, "x"), example$y))
