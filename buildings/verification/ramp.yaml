# NIST 2.10, ISO 7: a wheelchair user ahead of 24 people on a ramp.
format: 1
name: A wheelchair on a ramp

floors:
  - levels: 0
    height: 1
    rooms:
      - {name: lower, rect: [-5, -2, 0, 2]}
    doors:
      - {name: foot, at: [0, 0], width: 1.5}
      - {name: out, at: [-5, 0], width: 1, exit: true}
  - levels: 1
    rooms:
      - {name: upper, rect: [3, -2, 8, 2]}
    doors:
      - {name: head, at: [3, 0], width: 1.5}

stairs:
  - {name: S, kind: ramp, levels: 0..1, at: [0, 0], direction: 0, width: 1.5, length: 2, landing: 0.5}

people:
  - {name: crowd, in: upper, count: 24, area: {rect: [4, -2, 8, 2]}, speed: 1.25}
  - {name: user, in: upper, at: [3.5, 0], profile: wheelchair, speed: 0.8, speed_ramp: 0.4}

model: {calibration: imo}
