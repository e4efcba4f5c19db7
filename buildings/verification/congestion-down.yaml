# NIST 5.1: as congestion.yaml, with the stair going down.
format: 1
name: Congestion above a stair

floors:
  - levels: 0
    height: 1.8
    doors:
      - {name: out, at: [4, 21.4], width: 2, exit: true}
  - levels: 1
    rooms:
      - {name: room, rect: [0, 0, 8, 5]}
      - {name: corridor, rect: [3, 5, 5, 17], kind: corridor}
    doors:
      - {name: room, at: [4, 5], width: 2}
      - {name: foot, at: [4, 17], width: 2}

stairs:
  - {name: S, levels: 0..1, at: [4, 21.4], direction: 270, width: 2, shape: straight, riser: 0.2, tread: 0.2667, landing: 1}

people:
  - {in: room, count: 100, profile: imo-men-30-50}

model: {calibration: imo}
