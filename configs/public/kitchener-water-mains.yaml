# Water mains and their breaks. Credit: City of Kitchener open data, as copied in
# https://github.com/js3lliott/water-main-break-prediction-KW (data/raw).
# The register seems to hold only surviving pipes, which biases any fit.
# One cast-iron pipe is dated 1900-01-01, which is read as no date.
time_unit: year
observed_from: 1997-01-01        # only ten breaks are recorded before this
as_of: 2023-01-10
horizons: [1, 5, 10]
sources:
  - path: ${PITSTOP_DATA}/kitchener-water-mains/Water_Mains.csv
    shape: assets
    columns: {asset: WATMAINID, class: MATERIAL, installed: INSTALLATION_DATE}
    dates_only: true
  - path: ${PITSTOP_DATA}/kitchener-water-mains/Water_Main_Breaks.csv
    columns: {asset: ASSETID, time: INCIDENT_DATE}
    set: {event: failure}
    where: {BREAK_TYPE: MAIN, STATUS: REPAIR COMPLETED}
    dates_only: true
    merge_failures: true
defaults:
  model: repairable              # a clamp or a cut-out does not renew a pipe
