# Alidmat, Khader and Hassan: four kinds of walker, each with its own exit, and a spiral fire.
# The paper gives no sizes or head count. These are assumed.
format: 1
name: Alidmat et al., four streams

floors:
  - levels: 0
    rooms: [{name: room, rect: [0, 0, 12, 12]}]
    doors:
      - {name: up, at: [6, 12], width: 2.4, exit: true}
      - {name: down, at: [6, 0], width: 2.4, exit: true}
      - {name: left, at: [0, 6], width: 2.4, exit: true}
      - {name: right, at: [12, 6], width: 2.4, exit: true}

people:
  - {in: room, count: 45, exit: 0/up}
  - {in: room, count: 45, exit: 0/down}
  - {in: room, count: 45, exit: 0/left}
  - {in: room, count: 45, exit: 0/right}

model:
  preset: alidmat
  fire: {in: room}
