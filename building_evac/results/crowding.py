"""Densities over a zone's floor, from a recording."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.calibration import FRUIN_STAIR, FRUIN_WALKWAY
from building_evac.results.recording import Recording

WINDOW = 2.0  # m; density is taken over a square of this side, less what is not floor
CONGESTED = 1 / FRUIN_WALKWAY[-1]  # persons/m²


class Crowding(NamedTuple):
    """For each cell, by row and column; NaN where nobody can stand.

    Attributes:
        service: Fruin's level at the peak density, from 0 for A to 5 for F.
        congested: Seconds above the density of a walkway's level F.
    """

    peak_density: Floats
    service: Floats
    congested: Floats


def crowding(recording: Recording, zone: Zone) -> Crowding:
    number, lattice = recording.zones.index(zone), zone.grid.lattice
    shape, first = (lattice.rows, lattice.columns), recording.first_cells[number]
    window = [2 * int(WINDOW / size / 2) + 1 for size in (lattice.cell_v, lattice.cell_u)]
    walkable = (zone.grid.part >= 0).reshape(shape)
    floor = uniform_filter(zone.grid.floor_area.reshape(shape) * walkable, window, mode="constant")
    floor = np.where(walkable, floor, np.nan)
    boundaries = 1 / np.array(FRUIN_STAIR if zone.stair else FRUIN_WALKWAY)
    peak, congested = 0 * floor, 0 * floor
    for index in np.flatnonzero(recording.head_counts[:, number]):
        cells = recording.frames[index] - first
        people = np.bincount(cells[(cells >= 0) & (cells < lattice.size)], minlength=lattice.size)
        density = uniform_filter(people.reshape(shape) * 1.0, window, mode="constant") / floor
        peak = np.maximum(peak, density)
        congested += recording.interval * (density > CONGESTED)
    return Crowding(peak, np.digitize(peak, boundaries) + 0 * floor, congested)
