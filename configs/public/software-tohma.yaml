# Failures in each of 111 tests of a program, collected by Yoshihiro Tohma.
# Published in the R package Rsrat (https://github.com/SwReliab/Rsrat), written to CSV.
time_unit: test
horizons: [5, 20, 60]
sources:
  - path: ${PITSTOP_DATA}/software-failures/tohma.csv
    shape: counts
    set: {class: tohma}
defaults:
  model: growth
  growth_curve: goel_okumoto
