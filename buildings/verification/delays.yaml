# IMO 5, NIST 1.1, ISO 1, RiMEA 5: ten people each set off at their own time.
format: 1
name: Pre-movement times

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 8, 5]}
    doors:
      - {name: out, at: [8, 2.5], width: 1, exit: true}

people:
  - {in: room, count: 10, profile: imo-men-30-50, delay: {uniform: [10, 100]}}

model: {calibration: imo}
