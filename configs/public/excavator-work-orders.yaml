# Work orders of five mining excavators (Hodkiewicz and Ho, 2016), published with
# Nestor (https://github.com/usnistgov/nestor, nestor/datasets at commit 5f63fc51).
# Each machine is one repairable system, and a day with repair orders is a failure.
time_unit: day
retire_after: 180                # the log does not say when a machine left
sources:
  - path: ${PITSTOP_DATA}/excavator-work-orders/excavators.csv
    columns: {time: BscStartDate, event: PMType}
    values:
      event:
        failure: PM01
        # These replace a part or mend accident damage. They renew no whole
        # machine, but show that it was at work.
        reading: [PM02, PM04, PM05, PM06, PM13]
    set: {class: excavator}
    merge_failures: true
    new_at: first_row            # no install dates are published
defaults:
  model: repairable
