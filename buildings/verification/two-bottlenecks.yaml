# RiMEA 12c: two bottlenecks, one after the other.
format: 1
name: Two bottlenecks

floors:
  - levels: 0
    rooms:
      - {name: first, rect: [0, 0, 10, 10]}
      - {name: second, rect: [10.2, 0, 20.2, 10]}
      - {name: third, rect: [20.4, 0, 25.4, 10]}
    doors:
      - {name: neck, at: [10, 5], width: 1}
      - {name: next, at: [20.2, 5], width: 1}
      - {name: goal, at: [25.4, 5], width: 10, exit: true}

people:
  - {in: first, count: 150, area: {rect: [0, 0, 5, 10]}, profile: rimea}

model: {calibration: imo}
