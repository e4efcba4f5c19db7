# IMO 12: an evenly filled corridor. The size is ours.
format: 1
name: Flow and density

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 0, 200, 2]}
    doors:
      - {name: out, at: [200, 1], width: 2, exit: true}

people:
  - {in: corridor, density: 2, profile: imo-men-30-50}

model: {calibration: imo}
