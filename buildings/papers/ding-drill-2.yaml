# Ding, Zhang, Chen and Luh (2015), drill 2: 72 people on the stair of a 14-floor building.
# The paper's text gives neither the stair nor the entry times. Both are assumed here.
format: 1
name: Ding et al., drill 2

floors:
  - levels: 0
    height: 3.6
    doors: [{name: out, at: [0, 0], width: 1.0, exit: true}]
  - levels: 1..13
    height: 3.6
    rooms: [{name: lobby, rect: [0, -1, 2, 1]}]
    doors: [{name: door, at: [0, 0], width: 1.0}]

stairs:
  - {name: A, levels: 0..13, at: [0, 0], direction: 180, width: 1.0, riser: 0.2, tread: 0.3}

people:
  - in: lobby
    levels: [2, 4, 6, 8, 10, 12]
    arrivals: {timetable: [{time: 0, until: 60, count: 12}]}
    # Vertical speeds of N(0.48, 0.12) m/s, cut at 0.1, times 1.803 m of slope for each m of rise.
    speed_down: {normal: {mean: 0.865, sd: 0.216, min: 0.18}}

model: {preset: ding}
