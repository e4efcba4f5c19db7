# RiMEA 12b: two halls and a neck 0.2 m long. The neck is drawn as walls, with no door in it,
# because a door passes its calibrated flow whatever lies behind it.
format: 1
name: The length of a bottleneck

floors:
  - levels: 0
    rooms:
      - name: halls
        rect: [0, 0, 20.2, 10]
        obstacles: [{rect: [10, 0, 10.2, 4.5]}, {rect: [10, 5.5, 10.2, 10]}]
    doors:
      - {name: goal, at: [20.2, 5], width: 10, exit: true}

people:
  - {in: halls, count: 150, area: {rect: [0, 0, 5, 10]}, profile: rimea}

model: {calibration: imo}
