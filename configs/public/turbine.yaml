# Turbine wheels, each inspected once for cracks.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: hectohour
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/turbine.csv
    shape: looks
    columns: {time: hours, failures: failed}
    set: {class: wheel}
defaults:
  model: life
