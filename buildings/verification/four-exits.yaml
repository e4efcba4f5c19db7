# IMO 9, RiMEA 9: 1,000 people with four exits, and then with two.
format: 1
name: A large room

floors:
  - levels: 0
    rooms:
      - {name: hall, rect: [0, 0, 30, 20]}
    doors:
      - {name: south-west, at: [4.5, 0], width: 1, exit: true}
      - {name: south-east, at: [25.5, 0], width: 1, exit: true}
      - {name: north-west, at: [4.5, 20], width: 1, exit: true}
      - {name: north-east, at: [25.5, 20], width: 1, exit: true}

people:
  - {in: hall, count: 1000, area: {rect: [2, 2, 28, 18]}, profile: imo-men-30-50, routing: nearest}

model: {calibration: imo}
