# The New Zealand Fire Engineering Design Guide's example: 90 people, a door, 10 m of stair, a door.
format: 1
name: A room over one stair

floors:
  - levels: 0
    height: 5.4
    doors:
      - {name: out, at: [0, 0], width: 1, exit: true}
  - levels: 1
    rooms:
      - {name: room, rect: [10.8, -5, 20.8, 5]}
    doors:
      - {name: door, at: [10.8, 0], width: 1}

stairs:
  - {name: S, levels: 0..1, at: [0, 0], direction: 0, width: 1.2, shape: straight}

people:
  - {in: room, count: 90, speed: 1.34}

model: {calibration: sfpe}
