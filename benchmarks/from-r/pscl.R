# The R package pscl. The last two coefficients are of the zero part in R, and of the susceptible part in ours.
traits <- read.delim("data/traits.tsv")
row(
  "zeroinfl, negbin",
  coef(pscl::zeroinfl(plaques ~ age + sex | age, traits, dist = "negbin")),
  ours("fit", traits, "plaques ~ age + sex | age", "--family", "zinb")$coefficients$estimate
)
