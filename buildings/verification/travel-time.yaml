# ISO 13: one person walks from 20 m to 40 m in a filled corridor.
format: 1
name: Travel time and density

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 0, 60, 2]}
    doors:
      - {name: out, at: [60, 1], width: 2, exit: true}

people:
  - {name: walker, at: [20, 1], speed: 1}
  - {name: others, in: corridor, count: 119, speed: 1}

model: {calibration: imo}
