# IMO 4, NIST 5.2, ISO 11: 100 people leave by a 1 m door.
format: 1
name: Flow through a door

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 8, 5]}
    doors:
      - {name: out, at: [8, 2.5], width: 1, exit: true}

people:
  - {in: room, count: 100, profile: imo-men-30-50}

model: {calibration: imo}
