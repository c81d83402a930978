# Grades of arterial disease after heart transplants: not maintenance, but the usual
# check of a Markov fit to panel data. Credit: Papworth Hospital; Sharples and others
# (2003); the cav table of the R package msm. State 4, death, is timed exactly.
time_unit: year
horizons: [1, 5, 10]
sources:
  - path: ${PITSTOP_DATA}/msm-cav/cav.csv
    columns: {asset: PTNUM, time: years, grade: state}
    set: {event: inspection}
    grades: {failed: 4}
defaults:
  model: degradation
  recovery: true
