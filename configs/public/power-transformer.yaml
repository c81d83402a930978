# Lives of power transformers, most first seen in mid-life.
# Simulated by RTE from a real estimate, and published with ReLife
# (https://github.com/rte-france/relife, src/relife/datasets/csv).
time_unit: year
sources:
  - path: ${PITSTOP_DATA}/relife-simulated/power_transformer.csv
    shape: lifetimes
    columns: {failed: event}
    set: {class: transformer}
defaults:
  model: life
