# Fits four states, the last a death that is timed exactly, to a panel in a file.
# Prints the least seconds of three fits, the log-likelihood, and the rates by row.
library(msm)
panel <- read.csv(commandArgs(trailingOnly = TRUE)[1])
start <- rbind(c(0, 0.25, 0, 0.25), c(0.166, 0, 0.166, 0.166), c(0, 0.25, 0, 0.5), 0)
seconds <- Inf
for (i in 1:3) {
  began <- Sys.time()
  fit <- msm(state ~ years, subject = PTNUM, data = panel, qmatrix = start, deathexact = 4)
  seconds <- min(seconds, as.numeric(Sys.time() - began, units = "secs"))
}
rates <- t(qmatrix.msm(fit, ci = "none"))[t(start) > 0]
cat(format(c(seconds, -fit$minus2loglik / 2, rates), digits = 15))
