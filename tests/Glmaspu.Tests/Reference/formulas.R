# Writes formulas.tsv: lm's coefficients on outcomes.csv, with x8 missing where age is above 68.
library(splines)
d <- read.csv("outcomes.csv", stringsAsFactors = TRUE)
d$x8[d$age > 68] <- NA
formulas <- c(
  "y ~ poly(age, 3) * sex",
  "y ~ poly(age, degree = 2, raw = TRUE) + poly(time, 1)",
  "y ~ ns(age, 4) + x8",
  "y ~ splines::ns(log(time), df = 2):sex + ns(age)",
  "y ~ ns(age, knots = c(45, 60.5))",
  "scale(y) ~ scale(age) + scale(time, center = FALSE) + scale(visits, scale = F) + x8",
  "y ~ relevel(site, 'south') + relevel(factor(grade), ref = 3)",
  "y ~ I(age >= 60 & sex == 'F' | !x1 < 2) + I(age * (site != 'north'))",
  "y ~ I(grade %in% c(2, 4)) * age + I(x8 > 0 | age > 70)"
)
rows <- lapply(formulas, function(f) {
  b <- coef(lm(as.formula(f), d))
  paste(f, sub("splines::", "", sub("= F)", "= FALSE)", names(b), fixed = TRUE)), sprintf("%.12g", b), sep = "\t")
})
writeLines(unlist(rows), "formulas.tsv")
