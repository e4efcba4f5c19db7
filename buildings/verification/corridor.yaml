# IMO 1, NIST 2.1, ISO 2, RiMEA 1: one person walks 40 m.
format: 1
name: Speed in a corridor

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 0, 40, 2]}
    doors:
      - {name: out, at: [40, 1], width: 2, exit: true}

people:
  - {at: [0.01, 1], speed: 1}

model: {calibration: imo}
