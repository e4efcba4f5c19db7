# Two streams in a 4.1 m corridor (BaSiGo, 2013). `validate` puts each person in where and when
# the cameras first saw them. The corridor is drawn longer than the 10 m that were in view.
format: 1
name: Laboratory counterflow

floors:
  - levels: 0
    rooms: [{name: corridor, rect: [-6.5, 0, 5.5, 4.1]}]
    doors:
      - {name: west, at: [-6.5, 2.05], width: 4.1, exit: true, flow: 100}
      - {name: east, at: [5.5, 2.05], width: 4.1, exit: true, flow: 100}

people:                                 # stand-ins for the observed entries
  - {in: corridor, area: {rect: [-6, 0, -5, 4.1]}, exit: 0/east, arrivals: &steady {timetable: [{time: 0, until: 120, count: 240}]}}
  - {in: corridor, area: {rect: [4, 0, 5, 4.1]}, exit: 0/west, arrivals: *steady}

model: {calibration: lab}
