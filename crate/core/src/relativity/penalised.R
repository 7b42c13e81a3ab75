# glm() has no penalties, so these models are fitted here, by penalised scoring. A term is one or two slots, each of
# which gives every row a column and a value. It adds b'Cb - 2 pull'b to the deviance, where C is its curvature.

slot <- function(column, value = 1) list(column = column, value = value)

shrink <- function(sides, penalty, towards = 0) {
  level <- as.integer(factor(do.call(paste, lapply(sides, function(side) as.integer(factor(side))))))
  list(slots = list(slot(level)), curvature = diag(penalty, max(level)), pull = numeric(max(level)), offset = towards)
}

# The first level is the reference, and a step whose sign is 0 ties two neighbours. `groups` numbers the rest.
groups <- function(signs) cumsum(c(0, signs != 0))

smooth <- function(x, penalty, knots, signs) {
  free <- groups(rep(1, length(knots) - 1))
  x <- pmin(pmax(x, min(knots)), max(knots))
  below <- findInterval(x, knots, all.inside = TRUE)
  beyond <- (x - knots[below]) / diff(knots)[below]
  gaps <- diff(knots) / mean(diff(knots))
  bends <- if (length(knots) < 3) matrix(0, 1, 2) else
    diff(diff(diag(length(knots))) / gaps) / sqrt((head(gaps, -1) + tail(gaps, -1)) / 2)
  list(slots = list(slot(below, 1 - beyond), slot(below + 1, beyond)), curvature = penalty * crossprod(bends),
       pull = numeric(length(knots)), groups = if (is.null(signs)) free else groups(signs), loose = free)
}

fuse <- function(x, penalty, edges, signs) {
  list(slots = list(slot(pmax(1, findInterval(x + 1e-12 * abs(x), edges)))), curvature = diag(0, length(edges)),
       pull = penalty * diff(c(0, signs, 0)), groups = groups(signs))
}

penalised_relativity <- function(ordinary, penalised, p, data, latest, dispersion) {
  fitted <- seq_len(nrow(data))
  all <- rbind(data, cbind(latest, y = NA, weight = 0))
  frame <- model.frame(ordinary, all)
  x <- model.matrix(ordinary, frame)
  terms <- eval(penalised, all)
  offset <- model.offset(frame) + Reduce(`+`, lapply(terms, function(term) if (is.null(term$offset)) 0 else term$offset))

  # Every column is numbered, with the ordinary ones first.
  ends <- cumsum(c(ncol(x), sapply(terms, function(term) length(term$pull))))
  size <- max(ends)
  slots <- lapply(seq_len(ncol(x)), function(j) slot(rep(j, nrow(x)), x[, j]))
  curvature <- matrix(0, size, size)
  for (i in seq_along(terms)) {
    own <- (ends[i] + 1):ends[i + 1]
    curvature[own, own] <- terms[[i]]$curvature
    slots <- c(slots, lapply(terms[[i]]$slots, function(s) slot(s$column + ends[i], s$value)))
  }
  pull <- c(numeric(ncol(x)), unlist(lapply(terms, `[[`, "pull")))
  totals <- function(values, index, count) {
    sums <- rowsum(values, index)
    replace(numeric(count), as.numeric(rownames(sums)), sums)
  }
  times <- function(b) Reduce(`+`, lapply(slots, function(s) b[s$column] * s$value))
  across <- function(v) Reduce(`+`, lapply(slots, function(s) totals(v * s$value, s$column, size)))
  gram <- function(w) {
    half <- numeric(size^2)
    for (i in seq_along(slots)) for (j in seq_len(i)) {
      sums <- rowsum(w * slots[[i]]$value * slots[[j]]$value, as.integer(slots[[i]]$column + size * (slots[[j]]$column - 1)))
      at <- as.integer(rownames(sums))
      half[at] <- half[at] + if (i == j) sums / 2 else sums
    }
    matrix(half, size) + t(matrix(half, size))
  }

  # The inverse of a matrix over groups of columns, without those that earlier ones determine.
  numbered <- function(loose) Reduce(function(so_far, term) {
    own <- if (loose && !is.null(term$loose)) term$loose else if (is.null(term$groups)) seq_along(term$pull) else term$groups
    c(so_far, ifelse(own > 0, own + max(so_far), 0))
  }, terms, seq_len(ncol(x)))
  inverse <- function(square, group) {
    square <- rowsum(t(rowsum(square[group > 0, group > 0], group[group > 0])), group[group > 0])
    scale <- 1 / sqrt(pmax(diag(square), 1e-300))
    root <- suppressWarnings(chol(square * outer(scale, scale), pivot = TRUE, tol = 1e-12))
    rank <- seq_len(attr(root, "rank"))
    kept <- attr(root, "pivot")[rank]
    inverted <- matrix(0, nrow(square) + 1, nrow(square) + 1)
    inverted[kept + 1, kept + 1] <- chol2inv(root[rank, rank]) * outer(scale[kept], scale[kept])
    inverted[group + 1, group + 1]
  }

  y <- replace(all$y, -fitted, 0)
  b <- replace(numeric(size), 1, log(sum(all$weight * y) / sum(all$weight * exp(offset))))
  for (iteration in 1:500) {
    mu <- exp(times(b) + offset)
    if (iteration == 1 || moved > 1e-3 || moved < 1e-11) {
      information <- gram(all$weight * mu^(2 - p))
      covariance <- inverse(information + curvature, numbered(FALSE))
      if (iteration > 1 && moved < 1e-11) break
    }
    step <- drop(covariance %*% (across(all$weight * (y - mu) * mu^(1 - p)) - curvature %*% b + pull))
    moved <- max(abs(times(step)))
    b <- b + step / max(1, moved)
  }
  edf <- sum(covariance * information)
  if (is.null(dispersion)) dispersion <- sum(all$weight * (y - mu)^2 / mu^p) / (nrow(data) - edf)
  cat("Effective degrees of freedom:", format(edf, digits = 5), "\n")

  rows <- nrow(data) + seq_len(nrow(latest))
  design <- matrix(0, length(rows), size)
  for (s in slots) {
    at <- cbind(seq_along(rows), s$column[rows])
    design[at] <- design[at] + rep_len(s$value, nrow(all))[rows]
  }
  design <- sweep(design, 2, design[base, ])
  covariance <- dispersion * inverse(information + curvature, numbered(TRUE))
  list(estimate = log(mu[rows] / mu[rows][base]), variance = rowSums((design %*% covariance) * design))
}
