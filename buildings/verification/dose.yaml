# NIST 2.6, ISO 19: eight rooms, each with its own steady air and one person who stays put.
format: 1
name: Doses

floors:
  - levels: 0..7
    rooms:
      - {name: room, rect: [0, 0, 10, 10]}
    doors:
      - {name: out, at: [10, 5], width: 1, exit: true}

people:
  - {at: [5, 5], delay: 2500}

tenability: {sources: [{csv: dose.csv}]}

model: {calibration: imo}
