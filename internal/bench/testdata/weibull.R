# Fits a Weibull law to each run of so many rows of a file, as often as asked.
# Prints the least seconds that the fits took, then each one's shape, scale,
# log-likelihood and the standard error of its shape.
arguments <- commandArgs(trailingOnly = TRUE)
library(survival)
lives <- data.table::fread(arguments[1])
size <- as.integer(arguments[2])
samples <- list(lives)
if (size < nrow(lives)) samples <- split(as.data.frame(lives), (seq_len(nrow(lives)) - 1) %/% size)
seconds <- Inf
for (i in seq_len(as.integer(arguments[3]))) {
  began <- Sys.time()
  fits <- lapply(samples, function(d) survreg(Surv(time, failed) ~ 1, data = d, dist = "weibull"))
  seconds <- min(seconds, as.numeric(Sys.time() - began, units = "secs"))
}
answers <- sapply(fits, function(f) c(1 / f$scale, exp(coef(f)), f$loglik[2], sqrt(f$var[2, 2]) / f$scale))
cat(format(c(seconds, answers), digits = 15))
