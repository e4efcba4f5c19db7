# ISO 21: one person on an escalator with 4.24 m of slope.
format: 1
name: An escalator

floors:
  - levels: 0
    doors:
      - {name: bottom, at: [0, 0], width: 2, exit: true}
  - levels: 1
    doors:
      - {name: top, at: [7, 0], width: 2, exit: true}

stairs:
  - {name: S, levels: 0..1, at: [0, 0], direction: 0, width: 2, shape: straight, riser: 0.2, tread: 0.2, kind: escalator, runs: down, speed: 0.5}

people:
  - {in: S, levels: 1, count: 1, speed_down: 1, speed_up: 1, exit: 0/bottom}

model: {calibration: imo}
