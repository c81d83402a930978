# Failures of a program of 21,700 instructions, by processor time (Musa's system 1).
# Published in the R package Rsrat (https://github.com/SwReliab/Rsrat), written to CSV.
time_unit: cpu_second
horizons: [1000, 10000, 100000]
sources:
  - path: ${PITSTOP_DATA}/software-failures/sys1.csv
    shape: gaps
    set: {class: sys1}
defaults:
  model: growth
  growth_curve: goel_okumoto
