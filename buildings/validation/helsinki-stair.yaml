# One stair of a Helsinki office, in a drill recorded by VTT (Hostikka et al. 2007).
# The sizes are those of VTT's reconstruction, with the floor landings 0.5 m narrower.
# `validate` puts people in at the doors A and B of each landing, at the times that were observed.
format: 1
name: Helsinki office stair

floors:
  - levels: 1
    height: 4.0
    rooms:
      - name: hall
        rect: [0.5, 2.5, 3.25, 11.5]
        obstacles: [{rect: [1.75, 3.5, 2.0, 4.25]}]
    doors:
      - {name: foot, at: [1.875, 2.5], width: 2.75}      # no door: the hall is open to the stair
      - {name: street, at: [2.25, 11.5], width: 1.07, exit: true}
  - levels: 2..6
    height: 3.5
    rooms: [{name: office, rect: [3.25, 0, 5, 2.5]}]
    doors: [{name: B, at: [3.25, 1.25], width: 1.0}]

stairs:
  - {name: stair, levels: 1..6, at: [1.875, 2.5], direction: 270, width: 1.25, well: 0.25,
     landing: 2.75, half_landing: 1.25, riser: 0.135, tread: 0.25, turn: left}

people:                                 # a stand-in for the observed times
  - {in: office, arrivals: {timetable: [{time: 60, until: 300, count: 40}]}}

model: {calibration: drill}
