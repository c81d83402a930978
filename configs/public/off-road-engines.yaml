# Repairs and overhauls of 141 engines of mining trucks, by working hours
# (de Toledo, Freitas, Colosimo and Gilardoni, 2016). Published in the R package
# VAM (https://github.com/rcqls/VAM), written to CSV.
time_unit: hour
sources:
  - path: ${PITSTOP_DATA}/off-road-engines/OREngines.csv
    columns: {asset: System, event: Type}
    values: {event: {failure: -1, replacement: 1}}
    set: {class: engine}
    new_at: 0
defaults:
  model: repairable
