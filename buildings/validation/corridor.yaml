# The 1.8 m corridor of the Hermes experiments (2009). `validate` sets the outlet's width, and
# puts each person in where and when the cameras first saw them.
format: 1
name: Laboratory corridor

floors:
  - levels: 0
    rooms:
      - name: corridor
        polygon: [[0, -4], [1.8, -4], [1.8, 4], [2.8, 4], [2.8, 8.4], [-1, 8.4], [-1, 4], [0, 4]]
      - {name: beyond, rect: [-1, -6.5, 2.8, -4]}
    doors:
      - {name: outlet, at: [0.9, -4], width: 1.8}
      - {name: away, at: [0.9, -6.5], width: 3.8, exit: true, flow: 100}

people:                                 # a stand-in for the observed entries
  - {in: corridor, area: {rect: [0, 7, 1.8, 8]}, arrivals: {timetable: [{time: 0, until: 50, count: 120}]}}

model: {calibration: lab}
