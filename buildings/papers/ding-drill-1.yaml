# Ding, Zhang, Chen and Luh (2015), drill 1: 80 people on the stair of a 11-floor building.
# The paper's text gives neither the stair nor the entry times. Both are assumed here.
format: 1
name: Ding et al., drill 1

floors:
  - levels: 0
    height: 3.6
    doors: [{name: out, at: [0, 0], width: 1.0, exit: true}]
  - levels: 1..10
    height: 3.6
    rooms: [{name: lobby, rect: [0, -1, 2, 1]}]
    doors: [{name: door, at: [0, 0], width: 1.0}]

stairs:
  - {name: A, levels: 0..10, at: [0, 0], direction: 180, width: 1.0, riser: 0.2, tread: 0.3}

people:
  - in: lobby
    levels: 6..10
    arrivals: {timetable: [{time: 0, until: 60, count: 16}]}
    # Vertical speeds of N(0.37, 0.15) m/s, cut at 0.1, times 1.803 m of slope for each m of rise.
    speed_down: {normal: {mean: 0.667, sd: 0.270, min: 0.18}}

model: {preset: ding}
