# RiMEA 16: people in one line. A density of 2 is one person to the metre.
format: 1
name: Single file

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 0, 200, 0.5]}
    doors:
      - {name: out, at: [200, 0.25], width: 0.5, exit: true, flow: 100}

people:
  - {in: corridor, density: 2, speed: 1.2}

model: {calibration: imo}
