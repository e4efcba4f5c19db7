# NIST 3.3, ISO 16: someone midway between two exits knows one of them.
format: 1
name: A familiar exit

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 10, 15]}
    doors:
      - {name: one, at: [0, 12], width: 1, exit: true}
      - {name: two, at: [10, 12], width: 1, exit: true}

people:
  - {at: [5, 1], speed: 1, follows: 10, knows: 0/two}

model: {calibration: imo}
