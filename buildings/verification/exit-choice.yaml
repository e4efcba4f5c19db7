# RiMEA 11: 1,000 people, for whom one of two exits is nearer.
format: 1
name: Choosing between exits

floors:
  - levels: 0
    rooms:
      - {name: hall, rect: [0, 0, 30, 20]}
    doors:
      - {name: near, at: [21.5, 20], width: 1, exit: true}
      - {name: far, at: [27.5, 20], width: 1, exit: true}

people:
  - {in: hall, count: 1000, area: {rect: [2, 2, 18, 18]}, profile: rimea}

model: {calibration: imo}
