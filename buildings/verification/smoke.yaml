# NIST 2.5, ISO 18: five corridors of 100 m, each with its own even smoke.
format: 1
name: Speed in smoke

floors:
  - levels: 0..4
    rooms:
      - {name: corridor, rect: [0, 0, 100, 2]}
    doors:
      - {name: out, at: [100, 1], width: 1, exit: true}

people:
  - {at: [0.01, 1], speed: 1.25}

tenability: {sources: [{csv: smoke.csv}]}

model: {calibration: imo}
