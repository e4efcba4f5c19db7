"""Where everyone was, and the fire and smoke, at even times through a run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from building_evac.building.parts import Zone
from building_evac.engine.state import Table

# A burning cell in a picture of the air. Lower values give the light that a metre of smoke stops.
FIRE = 255


@dataclass(frozen=True, eq=False)
class Recording:
    """Cells are numbered through all the zones in turn.

    Attributes:
        interval: Seconds between frames.
        frames: Each person's cell in each frame; NONE while they are not on the grid.
        air: For each time, a byte for each cell of the zones that have fire or smoke.
        closed: The doors that are shut, from each time on.
    """

    zones: list[Zone]
    interval: float
    frames: Table
    air: list[tuple[float, dict[int, Table]]]
    closed: list[tuple[float, frozenset[str]]]

    @cached_property
    def first_cells(self) -> Table:
        """Each zone's first cell, and then the number of cells."""
        return np.cumsum([0, *(zone.grid.lattice.size for zone in self.zones)])

    @cached_property
    def head_counts(self) -> Table:
        """How many people each frame has in each zone."""
        counts = np.zeros((len(self.frames), len(self.zones)), np.int32)
        for row, frame in zip(counts, self.frames, strict=True):
            row[:] = np.diff(np.searchsorted(np.sort(frame), self.first_cells))
        return counts
