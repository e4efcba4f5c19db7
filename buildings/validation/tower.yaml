# A 30-storey office on one stair, for the speed of descent. It is none of NIST's buildings.
format: 1
name: Tower for descent speeds

floors:
  - levels: 0
    height: 3.6
    doors: [{name: street, at: [0, 10], width: 1.2, exit: true}]
  - levels: 1..30
    height: 3.6
    rooms: [{name: office, rect: [0, 0, 25, 20]}]
    doors: [{name: door, at: [0, 10], width: 0.9}]

stairs: [{name: A, levels: 0..30, at: [0, 10], direction: 180, width: 1.12}]

people: [{in: office, count: 20, delay: office}]

model: {calibration: drill}
