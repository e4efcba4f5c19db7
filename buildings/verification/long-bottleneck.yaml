# RiMEA 12d: two rooms and a bottleneck that is 5 m long.
format: 1
name: A long bottleneck

floors:
  - levels: 0
    rooms:
      - {name: first, rect: [0, 0, 10, 10]}
      - {name: passage, rect: [10, 4.5, 15, 5.5], kind: corridor}
      - {name: second, rect: [15, 0, 25, 10]}
    doors:
      - {name: neck, at: [10, 5], width: 1}
      - {name: end, at: [15, 5], width: 1}
      - {name: goal, at: [25, 5], width: 10, exit: true}

people:
  - {in: first, count: 150, area: {rect: [0, 0, 5, 10]}, profile: rimea}

model: {calibration: imo}
