"""The eight directions on a grid, counter-clockwise. Odd ones are diagonal."""

COLUMN_STEP = (1, 1, 0, -1, -1, -1, 0, 1)
ROW_STEP = (0, 1, 1, 1, 0, -1, -1, -1)
