# Fang and Yu: 30 × 30 cells, 20% full. People leave at five a step, so the exit has five cells.
format: 1
name: Fang and Yu, one exit

floors:
  - levels: 0
    rooms: [{name: room, rect: [0, 0, 12, 12]}]
    doors: [{name: out, at: [5.8, 0], width: 2, exit: true}]

people:
  - {in: room, count: 180, strength: {uniform: [0, 1]}}

model: {preset: fang}
