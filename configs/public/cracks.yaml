# Turbine parts found newly cracked at each of eight inspections. The file does
# not say that there were 167 parts.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: day
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/cracks.csv
    shape: looks
    columns: {time: days, failures: fail}
    units: 167
    set: {class: part}
defaults:
  model: life
