# 1,703 bearing assemblies, of which six failed (Abernethy et al., 1983).
# Published in the R package SMRD (https://github.com/Auburngrads/SMRD), written to CSV.
time_unit: hour
sources:
  - path: ${PITSTOP_DATA}/meeker-escobar/bearingcage.csv
    shape: lifetimes
    columns: {time: hours, failed: event}
    set: {class: bearing cage}
defaults:
  model: life
