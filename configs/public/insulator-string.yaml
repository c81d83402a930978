# Lives of insulator strings, most first seen in mid-life. To fit the pollutants,
# add `covariates: [pHCl, pH2SO4, HNO3]` to the source.
# Simulated by RTE from a real estimate, and published with ReLife
# (https://github.com/rte-france/relife, src/relife/datasets/csv).
time_unit: year
sources:
  - path: ${PITSTOP_DATA}/relife-simulated/insulator_string.csv
    shape: lifetimes
    columns: {failed: event}
    set: {class: insulator}
defaults:
  model: life
