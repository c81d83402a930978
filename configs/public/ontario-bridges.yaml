# The condition index of Ontario's provincial bridges, a column a year, cut into four
# grades. Credit: Ontario Ministry of Transportation, "Bridge conditions". An index
# that rises is read as an unrecorded repair. The log has no failures: add
# failed_grade: 4 to the defaults to get an inspection interval.
time_unit: year
horizons: [1, 5, 10]
sources:
  - path: ${PITSTOP_DATA}/ontario-bridges/bridge_data.csv
    shape: wide
    columns: {asset: ID}
    grades: {bands: [80, 70, 60], missing: 0}
defaults:
  model: degradation
