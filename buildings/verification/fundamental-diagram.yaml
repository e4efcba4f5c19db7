# RiMEA 4: an evenly filled corridor, 1 km long.
format: 1
name: Speed and density

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 0, 1000, 10]}
    doors:
      - {name: out, at: [1000, 5], width: 10, exit: true}

people:
  - {in: corridor, density: 1, speed: {uniform: [1.2, 1.4]}}

model: {calibration: imo}
