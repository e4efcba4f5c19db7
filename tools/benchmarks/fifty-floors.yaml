name: 50 floors of 40 × 30 m, 5,000 people, two 1.2 m stairs
floors:
  - levels: 0
    height: 3.6
    doors:
      - {name: west, at: [0, 15], width: 1.2, exit: true}
      - {name: east, at: [40, 15], width: 1.2, exit: true}
  - levels: 1..50
    height: 3.6
    rooms: [{name: office, rect: [0, 0, 40, 30]}]
    doors:
      - {name: west, at: [0, 15], width: 0.9}
      - {name: east, at: [40, 15], width: 0.9}
stairs:
  - {name: A, levels: 0..50, at: [0, 15], direction: 180, width: 1.2, riser: 0.18, tread: 0.28}
  - {name: B, levels: 0..50, at: [40, 15], direction: 0, width: 1.2, riser: 0.18, tread: 0.28}
people:
  - {in: office, count: 100}
