# Glass capacitors on test, pooled over their stresses. To fit those, add
# `covariates: [temperature, voltage]` to the source.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: hour
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/capacitor.csv
    shape: lifetimes
    columns: {failed: status}
    set: {class: capacitor}
defaults:
  model: life
