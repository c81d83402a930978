# Hours to failure of 70 diesel engine fans.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: hour
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/genfan.csv
    shape: lifetimes
    columns: {time: hours, failed: status}
    set: {class: fan}
defaults:
  model: life
