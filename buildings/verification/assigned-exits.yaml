# IMO 10, NIST 3.1, ISO 8, RiMEA 10: 23 people in 12 rooms, each with an exit to use.
format: 1
name: Assigned exits

floors:
  - levels: 0
    rooms:
      - {name: corridor, rect: [0, 5, 18, 6], kind: corridor}
      - {name: passage, rect: [6, 6, 7.2, 11], kind: corridor}
      - {name: r1, rect: [0, 6, 3, 11]}
      - {name: r2, rect: [3, 6, 6, 11]}
      - {name: r3, rect: [7.2, 6, 9, 11]}
      - {name: r4, rect: [9, 6, 12, 11]}
      - {name: r5, rect: [12, 6, 15, 11]}
      - {name: r6, rect: [15, 6, 18, 11]}
      - {name: r7, rect: [0, 0, 3, 5]}
      - {name: r8, rect: [3, 0, 6, 5]}
      - {name: r9, rect: [6, 0, 9, 5]}
      - {name: r10, rect: [9, 0, 12, 5]}
      - {name: r11, rect: [12, 0, 15, 5]}
      - {name: r12, rect: [15, 0, 18, 5]}
    doors:
      - {name: passage, at: [6.6, 6], width: 1.2}
      - {name: main, at: [6.6, 11], width: 1.2, exit: true}
      - {name: second, at: [18, 5.5], width: 1, exit: true}
      - {name: r1, at: [1.5, 6], width: 0.9}
      - {name: r2, at: [4.5, 6], width: 0.9}
      - {name: r3, at: [8.1, 6], width: 0.9}
      - {name: r4, at: [10.5, 6], width: 0.9}
      - {name: r5, at: [13.5, 6], width: 0.9}
      - {name: r6, at: [16.5, 6], width: 0.9}
      - {name: r7, at: [1.5, 5], width: 0.9}
      - {name: r8, at: [4.5, 5], width: 0.9}
      - {name: r9, at: [7.5, 5], width: 0.9}
      - {name: r10, at: [10.5, 5], width: 0.9}
      - {name: r11, at: [13.5, 5], width: 0.9}
      - {name: r12, at: [16.5, 5], width: 0.9}

people:
  - {in: [r1, r2, r4, r7, r8, r9, r10], count: 2, profile: imo-men-30-50, exit: 0/main}
  - {in: r3, count: 1, profile: imo-men-30-50, exit: 0/main}
  - {in: [r5, r6, r11, r12], count: 2, profile: imo-men-30-50, exit: 0/second}

model: {calibration: imo}
