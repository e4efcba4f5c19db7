# IMO 7, NIST 2.4, ISO 5, RiMEA 7: people cross a large room, each at their own speed.
format: 1
name: Speeds of a population

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 100, 100]}
    doors:
      - {name: south, at: [100, 25], width: 50, exit: true}
      - {name: north, at: [100, 75], width: 50, exit: true}

people:
  - {in: room, count: 50, area: {rect: [0, 0, 50, 100]}, profile: imo-men-30-50}

model: {calibration: imo}
