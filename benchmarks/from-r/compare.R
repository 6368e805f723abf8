# Runs each row of docs/from-r.md in R and in Glmaspu, on the same data. From the repository's root:
#   Rscript benchmarks/from-r/compare.R [glmaspu] [aispu] [double-cauchy] [skat] [pscl]
# It needs jsonlite, the packages of the parts that are named (none means all), and glmaspu on the PATH or in GLMASPU.
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) parts <- c("glmaspu", "aispu", "double-cauchy", "skat", "pscl")

run <- function(...) {
  printed <- system2(Sys.getenv("GLMASPU", "glmaspu"), shQuote(c(...)), stdout = TRUE, stderr = FALSE)
  if (!is.null(attr(printed, "status"))) stop("glmaspu failed: ", paste(c(...), collapse = " "))
  printed
}

# A verb's JSON output for a data frame.
ours <- function(verb, data, formula, ...) {
  path <- tempfile(fileext = ".csv")
  write.csv(data, path, row.names = FALSE)
  jsonlite::fromJSON(run(verb, "--data", path, "--formula", formula, ..., "--format", "json"))
}

simulated <- function(...) {
  path <- tempfile(fileext = ".csv")
  run("example", ..., "--out", path)
  read.csv(path)
}

columns <- function(data, prefix) as.matrix(data[grep(paste0("^", prefix, "[0-9]+$"), names(data))])

p_values <- function(result) c(result$components$pValue, result$pValue)

row <- function(what, in_r, in_ours) {
  cell <- function(values) paste(signif(unlist(values), 3), collapse = ", ")
  cat("|", what, "|", cell(in_r), "|", cell(in_ours), "|\n")
}

cat("| what | R | ours |\n| --- | --- | --- |\n")
for (part in parts) {
  set.seed(1)
  source(file.path("benchmarks", "from-r", paste0(part, ".R")))
}
