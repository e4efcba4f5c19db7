"""Floor fields: how far each cell of a zone is from an opening."""

import numpy as np
from numpy.typing import NDArray

from building_evac.building.grid import Grid, NeighbourMasks
from building_evac.building.parts import Threshold
from building_evac.building.shapes import Floats
from building_evac.calibration import ROOM_CELL, Calibration
from building_evac.engine.distances import distance_field
from building_evac.routing.links import Link

Field = NDArray[np.float32]

_FEW_CELLS = 12  # before an opening; with more, the search is quicker than straight lines


def _last_walk(face: Threshold) -> Floats:
    # A body's centre keeps half its width from the jambs.
    past_jamb = np.maximum(np.abs(face.along) - max(face.width - ROOM_CELL, 0) / 2, 0)
    return np.asarray(np.hypot(face.depth, past_jamb))


def field_to(
    face: Threshold,
    grid: Grid,
    *,
    neighbours: NeighbourMasks | None = None,
    costs: Field | None = None,
    usable: NDArray[np.bool_] | slice = slice(None),
) -> Field:
    """Return each cell's distance from the opening, in m. It is 0 on the threshold.

    Args:
        neighbours: The steps that fire has left possible.
        costs: What a metre from each cell counts for, in smoke.
        usable: The cells of the threshold that fire has left.
    """
    cells, starts = face.cells[usable], _last_walk(face)[usable]
    if grid.is_open and neighbours is None and costs is None and len(starts) <= _FEW_CELLS:
        field = _straight_line_field(grid, cells, starts)
    else:
        field = walk_from(grid, cells, starts, neighbours, costs)
    # The step onto a threshold then takes in the last walk up to the opening.
    field[cells] = 0
    return field.astype(np.float32)


def look_ahead_field(
    face: Threshold, grid: Grid, far_face: Threshold, field_beyond: Field
) -> Field:
    """Return a field that leads to the part of a wide opening that is best for going on.

    Each cell has its walk to the opening, plus what its crossing point adds to the walk beyond.
    """
    order = np.argsort(far_face.along)
    beyond = (field_beyond[far_face.cells] + far_face.depth)[order]
    added = np.interp(-face.along, far_face.along[order], beyond - beyond.min())
    field = walk_from(grid, face.cells, _last_walk(face) + added)
    field[face.cells] = np.maximum(field[face.cells] - _last_walk(face), 0)
    return field.astype(np.float32)


def _straight_line_field(grid: Grid, cells: NDArray[np.intp], distances: Floats) -> Floats:
    lattice = grid.lattice
    rows, columns = np.divmod(cells[:, None], lattice.columns)
    across = ((np.arange(lattice.columns) - columns) * lattice.cell_u * grid.slope) ** 2
    along = ((np.arange(lattice.rows) - rows) * lattice.cell_v) ** 2
    field = np.full((lattice.rows, lattice.columns), np.inf)
    for u_squared, v_squared, distance in zip(across, along, distances, strict=True):
        np.minimum(field, np.sqrt(u_squared + v_squared[:, None]) + distance, out=field)
    return field.ravel()


def walk_from(
    grid: Grid,
    cells: NDArray[np.intp],
    distances: Floats,
    neighbours: NeighbourMasks | None = None,
    costs: NDArray[np.float32] | None = None,
) -> Floats:
    """Return each cell's walk in m from these cells, which start at these distances."""
    return distance_field(
        grid.neighbours if neighbours is None else neighbours,
        columns=grid.lattice.columns,
        step_u=grid.lattice.cell_u * grid.slope,
        step_v=grid.lattice.cell_v,
        cells=cells,
        distances=distances,
        costs=costs,
    )


def crossing_times(
    links: list[Link], fields: NDArray[np.float32], starts: list[int], calibration: Calibration
) -> NDArray[np.float64]:
    """Return the seconds from each of a zone's links to each, given where their fields start."""
    faces, offsets = [link.threshold for link in links if link.threshold], np.array(starts, np.intp)
    metres = np.empty((len(faces), len(faces)))
    for row, face in enumerate(faces):
        metres[row] = (fields[offsets[:, None] + face.cells] + face.depth).min(axis=1)
    return np.asarray(metres / [link.speed(calibration) for link in links])
