"""Lays a grid over a room of any shape. The geometry decides which steps are possible."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Geometry

from building_evac.building.grid import (
    Frame,
    Grid,
    Lattice,
    Mask,
    NeighbourMasks,
    open_grid,
    whole_number,
)
from building_evac.building.shapes import Floats, edges, shrunk
from building_evac.scenario import limits

OPEN_GAP = 0.5  # m; a gap this wide must be passable wherever the grid falls
SHUT_GAP = 0.39  # m; nobody passes a narrower one, wherever the grid falls
_CLEARANCE = 0.015  # m between a path and a wall, so that no step grazes a corner
_MOST_STRETCH = 1.15  # keeps a 0.4 m cell, with its clearance, inside an OPEN_GAP
_LEAST_STRETCH = 0.75
_FINER = (1.0, 0.8, 0.65)  # tried in turn if a winding gap escapes the default cell
_SAMPLES = 16  # points in a cell, to measure the part that is floor


def room_grid(area: Geometry, *, outline: Geometry, cell: float, may_refine: bool) -> Grid:
    """Return the grid, aligned to the outline's walls, or raise ValueError."""
    for factor in _FINER if may_refine else _FINER[:1]:
        lattice = _fit_lattice(area, _wall_frame(outline), cell * factor)
        if math.isclose(area.area, lattice.size * lattice.cell_u * lattice.cell_v, rel_tol=1e-7):
            return open_grid(lattice)
        grid = _carve(area, lattice)
        if not _breaks_a_passage(grid, area):
            return grid
    raise ValueError(
        f"cells of {cell * factor:g} m shut a gap that a person fits through. "
        "Give the room a smaller `cell`, or widen the gap."
    )


def _wall_frame(outline: Geometry) -> Frame:
    """Follow the direction that most of the wall length runs in or across."""
    walls = edges(outline)
    vectors = walls[:, 1] - walls[:, 0]
    lengths = np.hypot(*vectors.T)
    bearing = np.round(np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0])) * 10).astype(int) % 900
    support = np.bincount(bearing, weights=lengths)[bearing]
    # Ties go to the first wall, so a rotated room gets the rotated grid.
    best = np.lexsort((-np.round(lengths, 3), -np.round(support, 3)))[0]
    return Frame(tuple(walls[best, 0]), tuple(vectors[best] / lengths[best]))


def _fit_lattice(area: Geometry, frame: Frame, cell: float) -> Lattice:
    """Fit whole lanes across the short side, and keep the cell's area along the long one."""
    corners = frame.to_local(shapely.get_coordinates(area))
    low, extent = corners.min(axis=0), np.ptp(corners, axis=0)
    short = 0 if extent[0] < extent[1] - 1e-6 else 1
    counts = [0, 0]
    counts[short] = _cells_along(extent[short], cell, cell)
    lane = max(extent[short] / counts[short], _LEAST_STRETCH * cell)
    counts[1 - short] = _cells_along(extent[1 - short], cell * cell / lane, cell)
    if counts[0] * counts[1] > limits.CELLS_IN_A_ZONE:
        raise ValueError(
            f"at {extent[0]:g} × {extent[1]:g} m it needs {counts[0] * counts[1]:,} cells, past "
            f"the limit of {limits.CELLS_IN_A_ZONE:,} for one zone. Check that lengths are in "
            "metres, or split the room."
        )
    return Lattice(frame.moved(*low), counts[0], counts[1], *(extent / counts).tolist())


def _cells_along(length: float, wanted: float, cell: float) -> int:
    count = max(whole_number(length, wanted), math.ceil(length / (_MOST_STRETCH * cell) - 1e-6))
    return count - 1 if count > 1 and length / count < _LEAST_STRETCH * cell - 1e-6 else count


def _carve(area: Geometry, lattice: Lattice) -> Grid:
    x, y = lattice.centres.T
    floor = shrunk(area, _CLEARANCE)
    standing = shapely.contains_xy(floor, x, y)
    reach = max(math.hypot(lattice.cell_u, lattice.cell_v) / 2, SHUT_GAP / 2) + 2 * _CLEARANCE
    near_wall = ~shapely.contains_xy(shrunk(area, reach), x, y)
    neighbours = _cut_steps(lattice, standing, near_wall, floor, _pinches(area, floor))
    part = connected_parts(lattice, neighbours)
    # A piece of floor with no room for a body is a slot behind something, not a place to be.
    roomy = shapely.contains_xy(shrunk(shrunk(area, SHUT_GAP / 2), 0.01 - SHUT_GAP / 2), x, y)
    walkable = standing & np.isin(part, part[roomy])
    return Grid(
        lattice,
        part=np.where(walkable, part, -1).astype(np.int32),
        neighbours=np.where(walkable, neighbours, 0).astype(np.uint8),
        floor_area=_floor_areas(area, lattice, walkable, near_wall),
    )


def _pinches(area: Geometry, floor: Geometry) -> Geometry:
    """Return lines across every gap that is too narrow for a person."""
    walls = edges(area)
    corners, faces = shapely.points(walls[:, 0]), shapely.linestrings(walls)
    corner, face = shapely.STRtree(faces).query(corners, predicate="dwithin", distance=SHUT_GAP)
    spans = shapely.shortest_line(corners[corner], faces[face])
    middles = shapely.get_coordinates(spans).reshape(-1, 2, 2).mean(axis=1)
    pinches = shapely.multilinestrings(spans[shapely.contains_xy(floor, *middles.T)])
    shapely.prepare(pinches)
    return pinches


def _cut_steps(
    lattice: Lattice, standing: Mask, near_wall: Mask, floor: Geometry, pinches: Geometry
) -> NeighbourMasks:
    neighbours = lattice.neighbour_masks(standing)
    for direction in range(4):
        doubtful = np.logical_or(near_wall, lattice.beside(near_wall, direction))
        start = np.flatnonzero((neighbours >> direction & 1).astype(bool) & doubtful)
        end = start + lattice.offset(direction)
        steps = shapely.linestrings(lattice.centres[np.column_stack([start, end])])
        barred = ~shapely.contains_properly(floor, steps) | shapely.intersects(pinches, steps)
        neighbours[start[barred]] &= 0xFF ^ (1 << direction)
        neighbours[end[barred]] &= 0xFF ^ (1 << (direction + 4))
    return neighbours


def connected_parts(lattice: Lattice, neighbours: NeighbourMasks) -> NDArray[np.int32]:
    """Return for each cell the number of the piece of floor that its steps connect it to."""
    starts = [np.flatnonzero(neighbours >> direction & 1) for direction in range(4)]
    ends = [start + lattice.offset(direction) for direction, start in enumerate(starts)]
    pairs = np.concatenate(starts), np.concatenate(ends)
    graph = coo_array((np.ones(len(pairs[0]), bool), pairs), shape=(lattice.size, lattice.size))
    return np.asarray(connected_components(graph, directed=False)[1])


def _floor_areas(
    area: Geometry, lattice: Lattice, walkable: Mask, near_wall: Mask
) -> NDArray[np.float32]:
    """Share the true floor among the cells, so a neck's capacity follows its true width."""
    touching = np.zeros(lattice.size, np.uint8)
    for direction in range(0, 8, 2):
        touching += lattice.beside(walkable, direction).astype(np.uint8)
    cut = near_wall & (walkable | (touching > 0))
    points = lattice.centres[cut, None] + _sample_offsets(lattice)
    shapely.prepare(area)
    share = walkable.astype(float)
    share[cut] = shapely.contains_xy(area, points[..., 0], points[..., 1]).mean(axis=1)
    leftover = np.where(walkable, 0.0, share) / np.maximum(touching, 1)
    for direction in range(0, 8, 2):
        share += lattice.beside(leftover, direction).astype(float)
    return np.asarray(np.clip(share, 0.5, 2) * lattice.cell_u * lattice.cell_v, np.float32)


def _sample_offsets(lattice: Lattice) -> Floats:
    """No two samples share a row or column, which resolves straight walls finely."""
    order = np.arange(_SAMPLES)
    unit = (np.column_stack([order, order * 7 % _SAMPLES]) + 0.5) / _SAMPLES - 0.5
    return Frame((0.0, 0.0), lattice.frame.axis).to_world(unit * (lattice.cell_u, lattice.cell_v))


def _breaks_a_passage(grid: Grid, area: Geometry) -> bool:
    parts = grid.part[grid.walkable]
    if len(np.unique(parts)) < 2:
        return False
    x, y = grid.lattice.centres[grid.walkable].T
    passages = shapely.get_parts(area.buffer(-OPEN_GAP / 2 + 1e-3))
    return any(len(np.unique(parts[shapely.contains_xy(each, x, y)])) > 1 for each in passages)


def cells_by_obstacles(grid: Grid, area: Geometry, outline: Geometry | None) -> NDArray[np.intp]:
    """Return the cells that touch something standing in the room, as opposed to its walls."""
    if outline is None or math.isclose(area.area, outline.area):
        return grid.walkable[:0]
    edge = grid.walkable[grid.neighbours[grid.walkable] != 0xFF]
    reach = max(grid.lattice.cell_u, grid.lattice.cell_v)
    obstacles = outline.difference(area)
    shapely.prepare(obstacles)
    touching = shapely.dwithin(obstacles, shapely.points(grid.lattice.centres[edge]), reach)
    return np.asarray(edge[touching])
