# RiMEA 14, ISO 17: a long way on the level, and a short one down and up two stairs.
format: 1
name: Choosing between routes

floors:
  - levels: 0
    rooms:
      - {name: below, rect: [11, 1.5, 19, 3.5]}
    doors:
      - {name: west, at: [11, 2.5], width: 2}
      - {name: east, at: [19, 2.5], width: 2}
  - levels: 1
    rooms:
      - {name: start, rect: [-1, 0, 4, 15]}
      - {name: across, rect: [-1, 15, 31, 20]}
      - {name: goal, rect: [26, 0, 31, 15]}
    doors:
      - {name: west, at: [4, 2.5], width: 2}
      - {name: east, at: [26, 2.5], width: 2}
      - {name: a, at: [1.5, 15], width: 5}
      - {name: b, at: [28.5, 15], width: 5}
      - {name: out, at: [28.5, 0], width: 5, exit: true}

stairs:
  - {name: W, levels: 0..1, at: [11, 2.5], direction: 180, width: 2, shape: straight, landing: 1, tread: 0.2941}
  - {name: E, levels: 0..1, at: [19, 2.5], direction: 0, width: 2, shape: straight, landing: 1, tread: 0.2941}

people:
  - {at: [1.5, 2.5], levels: 1, speed: 1.34}

model: {calibration: imo}
