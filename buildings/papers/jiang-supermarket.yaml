# Jiang and Liu: 400 people in a supermarket of 40 × 32 m, with two exits of 3 m and a fire.
# The shelves and the places of the exits are assumed, after the paper's prose.
format: 1
name: Jiang and Liu, supermarket

floors:
  - levels: 0
    rooms:
      - name: shop
        rect: [0, 0, 40, 32]
        obstacles:
          # The lower shelves point at the exits.
          - {rect: [3.2, 2.4, 14.4, 3.2]}
          - {rect: [3.2, 5.6, 14.4, 6.4]}
          - {rect: [3.2, 8.8, 14.4, 9.6]}
          - {rect: [3.2, 12.0, 14.4, 12.8]}
          - {rect: [18.4, 2.4, 29.6, 3.2]}
          - {rect: [18.4, 5.6, 29.6, 6.4]}
          - {rect: [18.4, 8.8, 29.6, 9.6]}
          - {rect: [18.4, 12.0, 29.6, 12.8]}
          # The upper shelves, of the same size and number, stand across the way.
          - {rect: [3.2, 18.4, 4.0, 29.6]}
          - {rect: [6.4, 18.4, 7.2, 29.6]}
          - {rect: [9.6, 18.4, 10.4, 29.6]}
          - {rect: [12.8, 18.4, 13.6, 29.6]}
          - {rect: [19.2, 18.4, 20.0, 29.6]}
          - {rect: [22.4, 18.4, 23.2, 29.6]}
          - {rect: [25.6, 18.4, 26.4, 29.6]}
          - {rect: [28.8, 18.4, 29.6, 29.6]}
    doors:
      - {name: lower, at: [40, 8], width: 3, exit: true}
      - {name: upper, at: [40, 24], width: 3, exit: true}

people:
  - {in: shop, count: 400}

model:
  preset: jiang
  fire: {at: [8, 28]}
