# Minutes to breakdown of an insulating fluid, a cohort for each voltage in kV.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: minute
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/ifluid.csv
    shape: lifetimes
    columns: {class: voltage}
    set: {failed: true}
defaults:
  model: life
