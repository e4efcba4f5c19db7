# RiMEA 13: 100 people on a stair that is 5 m long in plan.
format: 1
name: Speed and density on a stair

floors:
  - levels: 0
    height: 3.2
    rooms:
      - {name: lower, rect: [-10, -5, 0, 5]}
    doors:
      - {name: foot, at: [0, 0], width: 2}
      - {name: out, at: [-10, 0], width: 5, exit: true}
  - levels: 1
    rooms:
      - {name: upper, rect: [9, -5, 19, 5]}
    doors:
      - {name: head, at: [9, 0], width: 2}
      - {name: out, at: [19, 0], width: 5, exit: true}

stairs:
  - {name: S, levels: 0..1, at: [0, 0], direction: 0, width: 2, shape: straight, riser: 0.178, tread: 0.2778}

people:
  - {in: upper, count: 100, profile: rimea, exit: 0/out}

model: {calibration: imo}
