# RiMEA 15: 500 people round a corner that is 20 m wide.
format: 1
name: A crowd at a corner

floors:
  - levels: 0
    rooms:
      - {name: way, polygon: [[0, -6], [20, -6], [20, 34], [30, 34], [30, 54], [0, 54]]}
    doors:
      - {name: out, at: [30, 44], width: 20, exit: true}

people:
  - {in: way, count: 500, area: {rect: [0, -6, 20, 0]}, profile: rimea}

model: {calibration: imo}
