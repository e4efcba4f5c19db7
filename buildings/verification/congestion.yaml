# IMO 11, NIST 5.1, ISO 10: a room, a corridor and a stair of 3 m (its length is from memory).
format: 1
name: Congestion

floors:
  - levels: 0
    height: 1.8
    rooms:
      - {name: room, rect: [0, 0, 8, 5]}
      - {name: corridor, rect: [3, 5, 5, 17], kind: corridor}
    doors:
      - {name: room, at: [4, 5], width: 2}
      - {name: foot, at: [4, 17], width: 2}
  - levels: 1
    doors:
      - {name: out, at: [4, 21.4], width: 2, exit: true}

stairs:
  - {name: S, levels: 0..1, at: [4, 17], direction: 90, width: 2, shape: straight, riser: 0.2, tread: 0.2667, landing: 1}

people:
  - {in: room, count: 150, profile: imo-men-30-50}

model: {calibration: imo}
