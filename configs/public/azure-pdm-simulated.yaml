# Simulated: Microsoft's Azure predictive maintenance sample, as copied in
# https://github.com/AirtonBrasil/Predictive_Maintenance.
time_unit: day
observed_from: 2020-01-01T06:00:00   # replacements start earlier than failures
as_of: 2021-01-01T06:00:00
sources:
  - path: ${PITSTOP_DATA}/azure-pdm-simulated/PdM_machines.csv
    shape: assets
    columns: {asset: machineID}      # add `class: model` for a cohort a model
  - path: ${PITSTOP_DATA}/azure-pdm-simulated/PdM_maint.csv
    columns: {asset: machineID, time: datetime, component: comp}
    set: {event: replacement}
  - path: ${PITSTOP_DATA}/azure-pdm-simulated/PdM_failures.csv
    columns: {asset: machineID, time: datetime, component: failure}
    set: {event: failure}
defaults:
  model: life
