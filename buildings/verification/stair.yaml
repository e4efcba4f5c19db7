# IMO 2 and 3, NIST 2.2, ISO 3, RiMEA 2 and 3: one person on 10 m of slope, in 30 steps.
format: 1
name: Speed on a stair

floors:
  - levels: 0
    height: 6
    doors:
      - {name: bottom, at: [0, 0], width: 2, exit: true}
  - levels: 1
    doors:
      - {name: top, at: [12, 0], width: 2, exit: true}

stairs:
  - {name: S, levels: 0..1, at: [0, 0], direction: 0, width: 2, shape: straight, riser: 0.2, tread: 0.2667}

people:
  - {in: S, levels: 1, count: 1, speed_down: 1, speed_up: 1, exit: 0/bottom}

model: {calibration: imo}
