# Times one Poisson fit with its standard errors, for R and webR alike. Gives the median time and the answer as JSON.
timed_fit <- function(job, path) {
  if (job == "queensland") {
    data <- read.csv(path, colClasses = c(class = "factor"))
    formula <- claims ~ . - expected - period + offset(log(expected))
  } else {
    data <- read.csv(path, colClasses = rep(c("factor", "numeric"), c(8, 2)))
    formula <- ClaimNb ~ . - Exposure + offset(log(Exposure))
  }
  once <- function() summary(glm(formula, quasipoisson, data))
  fits <- if (job == "queensland") 10 else 1
  batch <- function() system.time(for (i in seq_len(fits)) fit <<- once())[["elapsed"]] / fits
  fit <- NULL
  seconds <- median(replicate(if (job == "queensland") 7 else 1, batch()))
  sprintf('{"ms": %f, "deviance": %.12g}', 1000 * seconds, fit$deviance)
}
