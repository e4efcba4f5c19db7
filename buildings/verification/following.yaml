# NIST 3.2, ISO 15: someone undecided, behind someone who is bound for exit two.
format: 1
name: Following others

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 10, 15]}
    doors:
      - {name: one, at: [0, 12], width: 1, exit: true}
      - {name: two, at: [10, 12], width: 1, exit: true}

people:
  - {name: undecided, at: [5, 1], speed: 1, follows: 10}
  - {name: leader, at: [5, 2], speed: 1, exit: 0/two}

model: {calibration: imo}
