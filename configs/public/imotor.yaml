# Motor insulation on test, a cohort for each temperature.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: hour
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/imotor.csv
    shape: lifetimes
    columns: {class: temp, failed: status}
defaults:
  model: life
