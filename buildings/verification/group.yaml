# NIST 2.9, ISO 14: a group with one slow member, and ten slower people in its way.
format: 1
name: A group

floors:
  - levels: 0
    rooms:
      - {name: room, rect: [0, 0, 15, 20]}
    doors:
      - {name: out, at: [7.5, 20], width: 1, exit: true}

people:
  - {name: quick, in: room, count: 4, area: {rect: [5.5, 0, 9.5, 2]}, speed: 1.25, party: group}
  - {name: slow, in: room, count: 1, area: {rect: [5.5, 0, 9.5, 2]}, speed: 0.5, party: group}
  - {name: others, in: room, count: 10, area: {rect: [0, 9, 15, 11]}, speed: 0.2}

model: {calibration: imo}
