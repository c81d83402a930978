# Valve seats replaced on 41 diesel engines, by the engine's age.
# From Meeker and Escobar (1998), as data(reliability) in the R package survival
# (https://cran.r-project.org/package=survival), written to CSV.
time_unit: day
sources:
  - path: ${PITSTOP_DATA}/survival-reliability/valveSeat.csv
    columns: {asset: id, event: status}
    values: {event: {failure: 1, reading: 0}}
    set: {class: engine}
    new_at: 0
defaults:
  model: repairable
