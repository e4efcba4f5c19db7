# Fang and Yu, table 1: two people want the one cell before the exit.
format: 1
name: Fang and Yu, a contested cell

floors:
  - levels: 0
    rooms: [{name: room, rect: [0, 0, 2, 2]}]
    doors: [{name: out, at: [1, 0], width: 0.4, exit: true}]

people:
  - {name: A, at: [0.6, 0.6], age: 12, height: 1.6, female: 1, strength: 0.8}
  - {name: B, at: [1.4, 0.6], age: 35, height: 1.75, female: 0, strength: 0.6}

model: {preset: fang}
