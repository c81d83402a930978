# Work orders of five mining excavators (Hodkiewicz and Ho, 2016), published with
# Nestor (https://github.com/usnistgov/nestor, nestor/datasets at commit 5f63fc51).
# The component is taken from each order's text, and a repair is taken to renew it.
time_unit: day
retire_after: 180
sources:
  - path: ${PITSTOP_DATA}/excavator-work-orders/excavators.csv
    columns: {time: BscStartDate, event: PMType, component: OriginalShorttext}
    values:
      event: {failure: PM01, replacement: PM02, ignore: [PM04, PM05, PM06, PM13]}
    patterns:
      component:                 # the first match wins; the rest become "other"
        - {match: 'air ?con|a/c\b', value: air conditioning}
        - {match: 'hose|hyd|cyl', value: hydraulics}
        - {match: 'bucket|tooth|teeth', value: bucket}
        - {match: 'engine|turbo|radiator|alternator|starter', value: engine}
        - {match: 'track|idler|roller|final drive', value: undercarriage}
        - {match: 'grease|lube', value: lubrication}
    set: {class: excavator}
    merge_failures: true
defaults:
  model: life
