# Example 1 of the SFPE guide to human behaviour: 300 people, two 32 in doors, two 44 in stairs
# that are 50 ft long.
format: 1
name: A hall with two stairs

floors:
  - levels: 0
    height: 8.19
    doors:
      - {name: south, at: [0, 2.3], width: 1.118, exit: true}
      - {name: north, at: [0, 6.84], width: 1.118, exit: true}
  - levels: 1
    rooms:
      - {name: hall, rect: [15.07, 0, 76.03, 9.14]}
    doors:
      - {name: south, at: [15.07, 2.3], width: 0.813}
      - {name: north, at: [15.07, 6.84], width: 0.813}

stairs:
  - {name: S, levels: 0..1, at: [0, 2.3], direction: 0, width: 1.118, shape: straight, riser: 0.178, tread: 0.279}
  - {name: N, levels: 0..1, at: [0, 6.84], direction: 0, width: 1.118, shape: straight, riser: 0.178, tread: 0.279}

people:
  - {in: hall, count: 300, area: {rect: [15.07, 0, 25, 9.14]}, speed: 1.19, speed_down: 0.92}

model: {calibration: sfpe}
