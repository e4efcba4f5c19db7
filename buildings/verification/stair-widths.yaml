# ISO 12: 100 people on 4.24 m of slope. The rooms are ours, and limit nothing.
format: 1
name: Stair width

floors:
  - levels: 0
    rooms:
      - {name: lower, rect: [-10, -5, 0, 5]}
    doors:
      - {name: foot, at: [0, 0], width: 1, flow: 100}
      - {name: out, at: [-10, 0], width: 5, exit: true}
  - levels: 1
    rooms:
      - {name: upper, rect: [5, -5, 15, 5]}
    doors:
      - {name: head, at: [5, 0], width: 1, flow: 100}
      - {name: out, at: [15, 0], width: 5, exit: true}

stairs:
  - {name: S, levels: 0..1, at: [0, 0], direction: 0, width: 1, shape: straight, riser: 0.2, tread: 0.2, landing: 1}

people:
  - {in: upper, count: 100, speed: 1, speed_down: 1, speed_up: 1, exit: 0/out}

model: {calibration: imo}
