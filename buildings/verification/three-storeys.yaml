# RiMEA 8: three storeys of small rooms, with four people in each. The landings are 1 m deep,
# which leaves the flights 2.5 m in plan.
format: 1
name: Three storeys

floors:
  - levels: 0
    rooms:
      - {name: south-corridor, rect: [0, 3, 18, 4], kind: corridor}
      - {name: north-corridor, rect: [0, 10, 22, 11], kind: corridor}
      - {name: passage, rect: [20, 4, 22, 10], kind: corridor}
      - {name: a1, rect: [0, 0, 2, 3]}
      - {name: a2, rect: [2, 0, 4, 3]}
      - {name: a3, rect: [4, 0, 6, 3]}
      - {name: a4, rect: [6, 0, 8, 3]}
      - {name: a5, rect: [8, 0, 10, 3]}
      - {name: a6, rect: [10, 0, 12, 3]}
      - {name: a7, rect: [12, 0, 14, 3]}
      - {name: a8, rect: [14, 0, 16, 3]}
      - {name: a9, rect: [16, 0, 18, 3]}
      - {name: b1, rect: [0, 4, 2, 7]}
      - {name: b2, rect: [2, 4, 4, 7]}
      - {name: b3, rect: [4, 4, 6, 7]}
      - {name: b4, rect: [6, 4, 8, 7]}
      - {name: b5, rect: [8, 4, 10, 7]}
      - {name: b6, rect: [10, 4, 12, 7]}
      - {name: b7, rect: [12, 4, 14, 7]}
      - {name: b8, rect: [14, 4, 16, 7]}
      - {name: c1, rect: [0, 7, 2, 10]}
      - {name: c2, rect: [2, 7, 4, 10]}
      - {name: c3, rect: [4, 7, 6, 10]}
      - {name: c4, rect: [6, 7, 8, 10]}
      - {name: c5, rect: [8, 7, 10, 10]}
      - {name: c6, rect: [10, 7, 12, 10]}
      - {name: c7, rect: [12, 7, 14, 10]}
      - {name: c8, rect: [14, 7, 16, 10]}
      - {name: d1, rect: [0, 11, 2, 14]}
      - {name: d2, rect: [2, 11, 4, 14]}
      - {name: d3, rect: [4, 11, 6, 14]}
      - {name: d4, rect: [6, 11, 8, 14]}
      - {name: d5, rect: [8, 11, 10, 14]}
      - {name: d6, rect: [10, 11, 12, 14]}
      - {name: d7, rect: [12, 11, 14, 14]}
      - {name: d8, rect: [14, 11, 16, 14]}
      - {name: d9, rect: [16, 11, 18, 14]}
      - {name: d10, rect: [18, 11, 20, 14]}
      - {name: d11, rect: [20, 11, 22, 14]}
      - {name: lobby, rect: [18, 0, 22, 4]}
    doors:
      - {name: south, at: [21, 4], width: 1}
      - {name: north, at: [21, 10], width: 1}
      - {name: stair, at: [20, 6], width: 4, flow: 100}
      - {name: a1, at: [1, 3], width: 1}
      - {name: a2, at: [3, 3], width: 1}
      - {name: a3, at: [5, 3], width: 1}
      - {name: a4, at: [7, 3], width: 1}
      - {name: a5, at: [9, 3], width: 1}
      - {name: a6, at: [11, 3], width: 1}
      - {name: a7, at: [13, 3], width: 1}
      - {name: a8, at: [15, 3], width: 1}
      - {name: a9, at: [17, 3], width: 1}
      - {name: b1, at: [1, 4], width: 1}
      - {name: b2, at: [3, 4], width: 1}
      - {name: b3, at: [5, 4], width: 1}
      - {name: b4, at: [7, 4], width: 1}
      - {name: b5, at: [9, 4], width: 1}
      - {name: b6, at: [11, 4], width: 1}
      - {name: b7, at: [13, 4], width: 1}
      - {name: b8, at: [15, 4], width: 1}
      - {name: c1, at: [1, 10], width: 1}
      - {name: c2, at: [3, 10], width: 1}
      - {name: c3, at: [5, 10], width: 1}
      - {name: c4, at: [7, 10], width: 1}
      - {name: c5, at: [9, 10], width: 1}
      - {name: c6, at: [11, 10], width: 1}
      - {name: c7, at: [13, 10], width: 1}
      - {name: c8, at: [15, 10], width: 1}
      - {name: d1, at: [1, 11], width: 1}
      - {name: d2, at: [3, 11], width: 1}
      - {name: d3, at: [5, 11], width: 1}
      - {name: d4, at: [7, 11], width: 1}
      - {name: d5, at: [9, 11], width: 1}
      - {name: d6, at: [11, 11], width: 1}
      - {name: d7, at: [13, 11], width: 1}
      - {name: d8, at: [15, 11], width: 1}
      - {name: d9, at: [17, 11], width: 1}
      - {name: d10, at: [19, 11], width: 1}
      - {name: d11, at: [21, 11], width: 1}
      - {name: lobby, at: [18, 3.5], width: 1}
      - {name: out, at: [20, 0], width: 2, exit: true}
  - levels: 1..2
    rooms:
      - {name: south-corridor, rect: [0, 3, 22, 4], kind: corridor}
      - {name: north-corridor, rect: [0, 10, 22, 11], kind: corridor}
      - {name: passage, rect: [20, 4, 22, 10], kind: corridor}
      - {name: a1, rect: [0, 0, 2, 3]}
      - {name: a2, rect: [2, 0, 4, 3]}
      - {name: a3, rect: [4, 0, 6, 3]}
      - {name: a4, rect: [6, 0, 8, 3]}
      - {name: a5, rect: [8, 0, 10, 3]}
      - {name: a6, rect: [10, 0, 12, 3]}
      - {name: a7, rect: [12, 0, 14, 3]}
      - {name: a8, rect: [14, 0, 16, 3]}
      - {name: a9, rect: [16, 0, 18, 3]}
      - {name: a10, rect: [18, 0, 20, 3]}
      - {name: a11, rect: [20, 0, 22, 3]}
      - {name: b1, rect: [0, 4, 2, 7]}
      - {name: b2, rect: [2, 4, 4, 7]}
      - {name: b3, rect: [4, 4, 6, 7]}
      - {name: b4, rect: [6, 4, 8, 7]}
      - {name: b5, rect: [8, 4, 10, 7]}
      - {name: b6, rect: [10, 4, 12, 7]}
      - {name: b7, rect: [12, 4, 14, 7]}
      - {name: b8, rect: [14, 4, 16, 7]}
      - {name: c1, rect: [0, 7, 2, 10]}
      - {name: c2, rect: [2, 7, 4, 10]}
      - {name: c3, rect: [4, 7, 6, 10]}
      - {name: c4, rect: [6, 7, 8, 10]}
      - {name: c5, rect: [8, 7, 10, 10]}
      - {name: c6, rect: [10, 7, 12, 10]}
      - {name: c7, rect: [12, 7, 14, 10]}
      - {name: c8, rect: [14, 7, 16, 10]}
      - {name: d1, rect: [0, 11, 2, 14]}
      - {name: d2, rect: [2, 11, 4, 14]}
      - {name: d3, rect: [4, 11, 6, 14]}
      - {name: d4, rect: [6, 11, 8, 14]}
      - {name: d5, rect: [8, 11, 10, 14]}
      - {name: d6, rect: [10, 11, 12, 14]}
      - {name: d7, rect: [12, 11, 14, 14]}
      - {name: d8, rect: [14, 11, 16, 14]}
      - {name: d9, rect: [16, 11, 18, 14]}
      - {name: d10, rect: [18, 11, 20, 14]}
      - {name: d11, rect: [20, 11, 22, 14]}
    doors:
      - {name: south, at: [21, 4], width: 1}
      - {name: north, at: [21, 10], width: 1}
      - {name: stair, at: [20, 6], width: 4, flow: 100}
      - {name: a1, at: [1, 3], width: 1}
      - {name: a2, at: [3, 3], width: 1}
      - {name: a3, at: [5, 3], width: 1}
      - {name: a4, at: [7, 3], width: 1}
      - {name: a5, at: [9, 3], width: 1}
      - {name: a6, at: [11, 3], width: 1}
      - {name: a7, at: [13, 3], width: 1}
      - {name: a8, at: [15, 3], width: 1}
      - {name: a9, at: [17, 3], width: 1}
      - {name: a10, at: [19, 3], width: 1}
      - {name: a11, at: [21, 3], width: 1}
      - {name: b1, at: [1, 4], width: 1}
      - {name: b2, at: [3, 4], width: 1}
      - {name: b3, at: [5, 4], width: 1}
      - {name: b4, at: [7, 4], width: 1}
      - {name: b5, at: [9, 4], width: 1}
      - {name: b6, at: [11, 4], width: 1}
      - {name: b7, at: [13, 4], width: 1}
      - {name: b8, at: [15, 4], width: 1}
      - {name: c1, at: [1, 10], width: 1}
      - {name: c2, at: [3, 10], width: 1}
      - {name: c3, at: [5, 10], width: 1}
      - {name: c4, at: [7, 10], width: 1}
      - {name: c5, at: [9, 10], width: 1}
      - {name: c6, at: [11, 10], width: 1}
      - {name: c7, at: [13, 10], width: 1}
      - {name: c8, at: [15, 10], width: 1}
      - {name: d1, at: [1, 11], width: 1}
      - {name: d2, at: [3, 11], width: 1}
      - {name: d3, at: [5, 11], width: 1}
      - {name: d4, at: [7, 11], width: 1}
      - {name: d5, at: [9, 11], width: 1}
      - {name: d6, at: [11, 11], width: 1}
      - {name: d7, at: [13, 11], width: 1}
      - {name: d8, at: [15, 11], width: 1}
      - {name: d9, at: [17, 11], width: 1}
      - {name: d10, at: [19, 11], width: 1}
      - {name: d11, at: [21, 11], width: 1}

stairs:
  - {name: S, levels: 0..2, at: [20, 6], direction: 180, width: 2, well: 0, landing: 1}

people:
  - {in: [a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11,
          b1, b2, b3, b4, b5, b6, b7, b8,
          c1, c2, c3, c4, c5, c6, c7, c8,
          d1, d2, d3, d4, d5, d6, d7, d8, d9, d10, d11], count: 4, speed: 1}

model: {calibration: imo}
