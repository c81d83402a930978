# Hard drives in 2013, a row a drive. Credit: Backblaze Drive Stats, as reduced by
# Zach Deane-Mayer (https://github.com/zachmayer/backblaze_analysis, results/2013.csv).
# Most drives were already running on the first day, so the fit is of time under
# observation, not of age.
time_unit: day
sources:
  - path: ${PITSTOP_DATA}/backblaze-2013/2013.csv
    shape: assets
    columns: {asset: serial_number, class: model, installed: min_date, last_seen: max_date, failed_on: first_fail}
    end_of_day: true
defaults:
  model: life
