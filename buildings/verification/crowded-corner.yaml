# For the study of cell size and rotation: the grid alone, and no door, limits this crowd.
format: 1
name: A crowded corner

floors:
  - levels: 0
    rooms:
      - name: way
        polygon: [[-10, -4], [0, -4], [0, 0], [12, 0], [12, 12], [10, 12], [10, 2], [0, 2], [0, 6], [-10, 6]]
    doors:
      - {name: out, at: [11, 12], width: 2, exit: true, flow: 100}

people:
  - {in: way, count: 200, area: {rect: [-10, -4, 0, 6]}, profile: imo-men-30-50}

model: {calibration: imo}
