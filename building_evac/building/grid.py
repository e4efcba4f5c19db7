"""A zone's cellular grid: where its cells lie, and which steps between them are possible."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from building_evac.building.shapes import Floats
from building_evac.compass import COLUMN_STEP, ROW_STEP

Mask = NDArray[np.bool_]
NeighbourMasks = NDArray[np.uint8]


@dataclass(frozen=True)
class Frame:
    """Local axes: u along `axis`, v a quarter turn to its left."""

    origin: tuple[float, float]
    axis: tuple[float, float]

    @classmethod
    def turned(cls, origin: tuple[float, float], degrees: float) -> "Frame":
        angle = math.radians(degrees)
        # Rounded so that quarter turns are exact.
        return cls(origin, (round(math.cos(angle), 15), round(math.sin(angle), 15)))

    @cached_property
    def _rotation(self) -> Floats:
        cos, sin = self.axis
        return np.array([[cos, sin], [-sin, cos]])

    def to_world(self, uv: Floats) -> Floats:
        return np.asarray(uv @ self._rotation + self.origin)

    def to_local(self, xy: Floats) -> Floats:
        return np.asarray((xy - self.origin) @ self._rotation.T)

    def moved(self, u: float, v: float) -> "Frame":
        x, y = self.to_world(np.array([u, v]))
        return Frame((x, y), self.axis)


@dataclass(frozen=True)
class Lattice:
    """Equal rectangular cells, numbered row by row. Columns count along u, rows along v."""

    frame: Frame
    columns: int
    rows: int
    cell_u: float
    cell_v: float

    @property
    def size(self) -> int:
        """The number of cells."""
        return self.columns * self.rows

    @property
    def short_side(self) -> float:
        """The lesser of its length and its width, in m."""
        return min(self.columns * self.cell_u, self.rows * self.cell_v)

    @cached_property
    def centres(self) -> Floats:
        """Every cell's centre, as (cell, xy) in the building's coordinates."""
        uv = np.empty((self.rows, self.columns, 2))
        uv[..., 0] = (np.arange(self.columns) + 0.5) * self.cell_u
        uv[..., 1] = (np.arange(self.rows)[:, None] + 0.5) * self.cell_v
        return self.to_world(uv.reshape(-1, 2))

    def to_world(self, uv: Floats) -> Floats:
        return self.frame.to_world(uv)

    def offset(self, direction: int) -> int:
        """Return how the cell number changes with a step in this direction."""
        return COLUMN_STEP[direction] + ROW_STEP[direction] * self.columns

    def beside(self, values: NDArray[np.generic], direction: int) -> NDArray[np.generic]:
        """Return each cell's neighbour's value, or zero beyond the edge."""
        padded = np.zeros((self.rows + 2, self.columns + 2), values.dtype)
        padded[1:-1, 1:-1] = values.reshape(self.rows, self.columns)
        row, column = 1 + ROW_STEP[direction], 1 + COLUMN_STEP[direction]
        return padded[row : row + self.rows, column : column + self.columns].ravel()

    def neighbour_masks(self, walkable: Mask) -> NeighbourMasks:
        """Return each cell's steps to walkable neighbours, with a bit for each direction."""
        neighbours = np.zeros(self.size, np.uint8)
        for direction in range(8):
            both = np.logical_and(walkable, self.beside(walkable, direction))
            neighbours |= both.astype(np.uint8) << direction
        return neighbours


@dataclass(frozen=True, eq=False)
class BentLattice(Lattice):
    """The cells of a flight that follows a path.

    Attributes:
        right, left: The two ends of each line between columns, in plan.
    """

    right: Floats
    left: Floats

    def to_world(self, uv: Floats) -> Floats:
        column, across = uv[..., 0] / self.cell_u, uv[..., 1:] / (self.rows * self.cell_v)
        right, left = (
            np.stack([np.interp(column, range(len(side)), xy) for xy in side.T], axis=-1)
            for side in (self.right, self.left)
        )
        return np.asarray(right + across * (left - right))


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells of a zone. Identical zones on different floors share one.

    Attributes:
        part: Which connected piece of floor each cell is in; -1 where nobody can stand.
        neighbours: For each cell, a bit for each direction in which a step is possible.
        floor_area: The m² each cell stands for, with its share of the strips along walls.
        slope: Metres walked for each metre along u; above 1 on flights.
        is_open: Whether it is a rectangle with nothing in it.
    """

    lattice: Lattice
    part: NDArray[np.int32]
    neighbours: NeighbourMasks
    floor_area: NDArray[np.float32]
    slope: float = 1.0
    is_open: bool = False

    @cached_property
    def walkable(self) -> NDArray[np.intp]:
        """The numbers of the cells that a person can stand in."""
        return np.flatnonzero(self.part >= 0)


def _steps_within(count: int, changes: Sequence[int]) -> NeighbourMasks:
    """Return for each of so many rows, or columns, the steps that do not lead off either end."""
    steps = np.full(count, 0xFF, np.uint8)
    steps[0] &= sum(1 << direction for direction, change in enumerate(changes) if change >= 0)
    steps[-1] &= sum(1 << direction for direction, change in enumerate(changes) if change <= 0)
    return steps


def open_grid(lattice: Lattice, *, slope: float = 1.0) -> Grid:
    """Return the grid of a rectangle with nothing in it."""
    by_row = _steps_within(lattice.rows, ROW_STEP)
    by_column = _steps_within(lattice.columns, COLUMN_STEP)
    return Grid(
        lattice,
        part=np.zeros(lattice.size, np.int32),
        neighbours=(by_row[:, None] & by_column).ravel(),
        floor_area=np.full(lattice.size, lattice.cell_u * lattice.cell_v, np.float32),
        slope=slope,
        is_open=True,
    )


def whole_number(length: float, size: float) -> int:
    """Return how many of `size` come nearest to `length`. Halves round up, whatever the noise."""
    return max(1, math.floor(length / size + 0.5 + 1e-6))
