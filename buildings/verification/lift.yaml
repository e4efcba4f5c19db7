# NIST 2.7, ISO 20: two rooms that only a lift joins. The sizes of the rooms are ours.
format: 1
name: A lift

floors:
  - levels: 0
    height: 3.5
    rooms:
      - {name: lower, rect: [0, 0, 8, 5]}
    doors:
      - {name: out, at: [0, 2.5], width: 1, exit: true}
  - levels: 1
    rooms:
      - {name: upper, rect: [0, 0, 8, 5]}

lifts:
  - {name: L, levels: 1, at: [8, 2.5], capacity: 4}

people:
  - {in: upper, count: 1, speed: 1}

model: {calibration: imo}
