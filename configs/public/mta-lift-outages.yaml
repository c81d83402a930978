# Outages of New York subway lifts, from the Metropolitan Transportation Authority's
# status page, as collected in https://github.com/jeremiak/mta-elevator-outages (data).
# Ages are unknown, and inspections do not record what they found.
time_unit: hour
observed_from: 2018-02-22
as_of: 2018-05-22
horizons: [168, 720]
unregistered: keep               # ten lifts are missing from the register
sources:
  - path: ${PITSTOP_DATA}/mta-lift-outages/elevators_elevator.csv
    shape: assets
    columns: {asset: mta_id}
    set: {class: lift}
  - path: ${PITSTOP_DATA}/mta-lift-outages/elevators_outage-05-21.csv
    columns: {asset: elevator, time: out_of_service, restored: first_missed, event: reason}
    patterns:
      event:
        - {match: '^(under investigation|repair)', value: failure}
        - {match: '^(maintenance|inspection)$', value: inspection}
        - {match: '.', value: ignore}
    set: {class: lift}
defaults:
  model: delay_time_plant        # findings are unrecorded, so auto would not choose it
