# 348 people in a half disc before a 3 m bottleneck (Liao et al. 2014).
format: 1
name: Laboratory bottleneck, 3 m

floors:
  - levels: 0
    rooms:
      - {name: hall, rect: [-9.1, -11.5, 10.9, -0.5]}
      - {name: neck, rect: [-0.6, -0.5, 2.4, 0.5]}
    doors:
      - {name: mouth, at: [0.9, -0.5], width: 3}
      - {name: away, at: [0.9, 0.5], width: 3, exit: true}

people:
  - in: hall
    count: 348
    area:
      polygon: [[9.5, -0.5], [8.8, -3.8], [7, -6.6], [4.2, -8.4], [0.9, -9.1], [-2.4, -8.4],
                [-5.2, -6.6], [-7, -3.8], [-7.7, -0.5]]

model: {calibration: lab}
