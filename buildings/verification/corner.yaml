# IMO 6, NIST 2.3, ISO 4, RiMEA 6: 20 people round a left turn.
format: 1
name: A corner

floors:
  - levels: 0
    rooms:
      - {name: corridor, polygon: [[0, 0], [12, 0], [12, 12], [10, 12], [10, 2], [0, 2]]}
    doors:
      - {name: out, at: [11, 12], width: 2, exit: true}

people:
  - {in: corridor, count: 20, area: {rect: [0, 0, 4, 2]}, speed: 1}

model: {calibration: imo}
