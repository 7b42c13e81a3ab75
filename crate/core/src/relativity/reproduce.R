# Reproduces a Ratebook fit in R. It needs no package. Run it with Rscript.
# {remark}
#
# Each data frame holds the cells that were fitted. A period is a count: the year in which it starts, or quarters
# or months since the year 0. `weight` holds the window, fading and imputed weights, and for size the claims.
# A tied class appears under the class that it is tied to, with its ratio in `exposure`.

classes <- {classes}
base <- {base}

ramp <- function(x, from, to) pmin(pmax(x, from), to) - from

power_family <- function(p) {{
  if (p == 1) return(quasipoisson())
  if (p == 2) return(Gamma("log"))
  quasi("log", list(
    name = paste0("mu^", p),
    varfun = function(mu) mu^p,
    validmu = function(mu) all(mu > 0),
    dev.resids = function(y, mu, wt) 2 * wt * (y * (y^(1 - p) - mu^(1 - p)) / (1 - p) - (y^(2 - p) - mu^(2 - p)) / (2 - p)),
    initialize = expression({{ n <- rep.int(1, nobs); mustart <- y }})))
}}

# Each class over the base, in the last period fitted.
log_relativity <- function(fit, latest, dispersion) {{
  # glm() stops on the deviance, which settles well before the coefficients do.
  kept <- !is.na(coef(fit))
  for (again in 1:20) fit <- update(fit, start = ifelse(kept, coef(fit), 0))
  design <- delete.response(terms(fit))
  frame <- model.frame(design, latest, xlev = fit$xlevels)
  x <- model.matrix(design, frame)[, kept, drop = FALSE]
  x <- sweep(x, 2, x[base, ])
  offset <- model.offset(frame)
  covariance <- summary(fit, dispersion = dispersion)$cov.scaled
  list(estimate = drop(x %*% coef(fit)[kept]) + offset - offset[base], variance = rowSums((x %*% covariance) * x))
}}

{penalised}{frequency}
{size}
adjustment <- {adjustments}
size$estimate <- size$estimate + log(adjustment / adjustment[base])
premium <- exp(frequency$estimate + size$estimate)
variance <- frequency$variance + size$variance
cov <- sqrt(variance) / (1 + variance / 2)
limit <- function(p) {limit}
result <- data.frame(class = classes, frequency = exp(frequency$estimate), size = exp(size$estimate), premium, cov,
                     lower = limit((1 - {level}) / 2), upper = limit((1 + {level}) / 2))
print(result, row.names = FALSE)

ratebook <- data.frame(
  premium = {premium},
  lower = {lower},
  upper = {upper})
difference <- max(abs(as.matrix(result[names(ratebook)] / ratebook) - 1))
cat("Largest relative difference from Ratebook:", format(difference, digits = 3), "\n")
stopifnot(difference < 1e-6)
