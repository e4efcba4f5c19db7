# IMO 8, NIST 2.8, ISO 6: 100 people cross to the other room against others.
format: 1
name: Counterflow

floors:
  - levels: 0
    rooms:
      - {name: west, rect: [0, 0, 10, 10]}
      - {name: corridor, rect: [10, 4, 20, 6], kind: corridor}
      - {name: east, rect: [20, 0, 30, 10]}
    doors:
      - {name: a, at: [10, 5], width: 2}
      - {name: b, at: [20, 5], width: 2}
      - {name: west-end, at: [0, 5], width: 10, exit: true}
      - {name: east-end, at: [30, 5], width: 10, exit: true}

people:
  - {in: west, count: 100, area: {rect: [0, 0, 2.8, 10]}, profile: imo-men-30-50, exit: 0/east-end}
  - {in: east, count: 50, area: {rect: [27.2, 0, 30, 10]}, profile: imo-men-30-50, exit: 0/west-end}

model: {calibration: imo}
