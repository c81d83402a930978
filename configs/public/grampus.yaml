# Unscheduled maintenance of a diesel engine of USS Grampus (Lee, 1980).
# Published in the R package SMRD (https://github.com/Auburngrads/SMRD), written to CSV.
time_unit: kilohour
sources:
  - path: ${PITSTOP_DATA}/meeker-escobar/grampus.csv
    columns: {asset: unit, time: kilohours}
    values: {event: {failure: Repair, reading: End}}
    set: {class: engine}
    new_at: 0
defaults:
  model: repairable
