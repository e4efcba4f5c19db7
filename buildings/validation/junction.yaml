# Two streams join in a T-junction with 2.4 m arms (Hermes, 2009). `validate` puts each person in
# where and when the cameras first saw them.
format: 1
name: Laboratory junction

floors:
  - levels: 0
    rooms:
      - name: junction
        polygon: [[4.2, -2.4], [4.2, 0], [0, 0], [0, 4.5], [-2.4, 4.5], [-2.4, 0], [-5, 0], [-5, -2.4]]
    doors: [{name: away, at: [-1.2, 4.5], width: 2.4, exit: true, flow: 100}]

people:                                 # stand-ins for the observed entries
  - {at: [-4.8, -1.2], arrivals: &steady {timetable: [{time: 0, until: 57, count: 67}]}}
  - {at: [4.0, -1.2], arrivals: *steady}

model: {calibration: lab}
