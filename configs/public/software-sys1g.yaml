# The failures of Musa's system 1, counted by working day. They show no steady
# growth, so the Goel-Okumoto likelihood has no maximum.
# Published in the R package Rsrat (https://github.com/SwReliab/Rsrat), written to CSV.
time_unit: working_day
horizons: [5, 20, 60]
sources:
  - path: ${PITSTOP_DATA}/software-failures/sys1g.csv
    shape: counts
    set: {class: sys1g}
defaults:
  model: growth
  growth_curve: goel_okumoto
