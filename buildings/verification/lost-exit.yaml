# NIST 4.1, ISO 9: the nearer exit shuts after one second.
format: 1
name: An exit is lost

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 10, 15]}
    doors:
      - {name: one, at: [0, 7.5], width: 1, exit: true}
      - {name: two, at: [10, 7.5], width: 1, exit: true}

people:
  - {at: [4, 7.5], speed: 1}

events:
  - {time: 1, close: 0/one}

model: {calibration: imo}
