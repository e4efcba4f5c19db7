# 150 people at 3 persons/m² before one opening. `validate` sets its width.
format: 1
name: Bottleneck

floors:
  - levels: 0
    rooms: [{name: pen, rect: [-5, 0, 5, 5]}]
    doors: [{name: neck, at: [0, 0], width: 1.0, exit: true}]

people: [{in: pen, count: 150}]

model: {calibration: lab}
