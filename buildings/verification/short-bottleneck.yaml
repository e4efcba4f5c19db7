# RiMEA 12a: two rooms and a bottleneck that is 0.2 m long.
format: 1
name: A short bottleneck

floors:
  - levels: 0
    rooms:
      - {name: first, rect: [0, 0, 10, 10]}
      - {name: second, rect: [10.2, 0, 20.2, 10]}
    doors:
      - {name: neck, at: [10, 5], width: 1}
      - {name: goal, at: [20.2, 5], width: 10, exit: true}

people:
  - {in: first, count: 150, area: {rect: [0, 0, 5, 10]}, profile: rimea}

model: {calibration: imo}
