# 75 people before a 0.5 m gate (University of Wuppertal, 2018). Its bevelled mouth is left out.
format: 1
name: Laboratory gate

floors:
  - levels: 0
    rooms:
      - {name: pen, rect: [-2.8, 0, 2.8, 6.7]}
      - {name: gate, rect: [-0.25, -1.1, 0.25, 0]}
    doors:
      - {name: mouth, at: [0, 0], width: 0.5}
      - {name: away, at: [0, -1.1], width: 0.5, exit: true}

people: [{in: pen, count: 75, area: {rect: [-2.8, 0, 2.8, 5.5]}}]

model: {calibration: lab}
