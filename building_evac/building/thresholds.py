"""Finds the cells from which an opening can be crossed."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from building_evac.building.grid import Grid
from building_evac.building.parts import Threshold
from building_evac.building.shapes import Floats, left_of

WALL_TOLERANCE = 0.1  # m that a door may stand off its wall, as it does in a curved one


def find_threshold(
    grid: Grid, area: Geometry, *, middle: Floats, inward: Floats, width: float
) -> Threshold:
    """Return the row of cells before the opening, or raise ValueError if there is none."""
    lattice = grid.lattice
    left = left_of(inward)
    facing = np.abs(lattice.frame.to_local(inward + lattice.frame.origin))
    one_cell = float(facing @ (lattice.cell_u, lattice.cell_v))
    around = cells_around(grid, middle, width / 2 + 3 * one_cell)
    offsets = lattice.centres[around] - middle
    along, depth = offsets @ left, offsets @ inward
    # Half open, so that a door two cells wide has two cells wherever the grid falls.
    beyond = np.abs(along - 1e-6) - width / 2
    near = np.flatnonzero((depth > 0) & (depth < 2 * one_cell) & (beyond < one_cell))
    if not grid.is_open:
        within = np.clip(along[near], -width / 2 + 0.01, width / 2 - 0.01)
        standoff = np.minimum(depth[near], WALL_TOLERANCE + 0.01)
        feet = middle + np.outer(within, left) + np.outer(standoff, inward)
        paths = shapely.linestrings(np.stack([offsets[near] + middle, feet], axis=1))
        near = near[shapely.covers(area, paths) | (shapely.length(paths) < 1e-9)]
    if not len(near):
        raise ValueError("has no floor in front of it. Clear 0.5 m there, or use a smaller `cell`.")
    walk = np.hypot(depth, np.maximum(beyond, 0))
    chosen = near[(beyond[near] <= 0) & (depth[near] < one_cell + 1e-6)]
    if not len(chosen):
        chosen = near[[np.argmin(np.round(walk[near], 6))]]
    cells = around[chosen]
    if len(set(grid.part[cells])) > 1:
        raise ValueError("is split by an obstacle. Draw one door on each side of it.")
    return Threshold(grid, middle, inward, width, cells, along[chosen], walk[chosen] * grid.slope)


def cells_around(grid: Grid, point: Floats, reach: float) -> NDArray[np.intp]:
    """Return the walkable cells in the square that reaches this far on each side of the point."""
    lattice = grid.lattice
    u, v = lattice.frame.to_local(point).tolist()
    columns, rows = (
        np.arange(max(int((at - reach) / cell), 0), min(int((at + reach) / cell) + 1, count))
        for at, cell, count in (
            (u, lattice.cell_u, lattice.columns),
            (v, lattice.cell_v, lattice.rows),
        )
    )
    cells = (rows[:, None] * lattice.columns + columns).ravel()
    return np.asarray(cells[grid.part[cells] >= 0])
