"""Follows everyone between the cells' centres, and streams their paths to files."""

import math
from pathlib import Path

import numpy as np
import shapely

from building_evac.building.shapes import Floats, left_of
from building_evac.building.walkable import APRON, sheets
from building_evac.engine.link_pairs import reverse
from building_evac.engine.state import NONE, OUT, TICK, TICKS_A_SECOND, Table
from building_evac.errors import InputError, quote
from building_evac.results.jupedsim_files import JupedsimFiles
from building_evac.simulation.context import RunContext

_ROWS_KEPT = 200_000  # before they are written
_FRAMES_OUTSIDE = 3  # in which someone who has left is shown walking away
_OFFSET = 0.002  # m; Voronoi cells of points on an exact lattice are degenerate, and PedPy fails
_RATES = [TICKS_A_SECOND / ticks for ticks in (1, 2, 4, 5, 8, 10, 20, 40, 100, 200)]


class TrajectoryWriter:
    def __init__(self, context: RunContext, folder: Path, fps: float) -> None:
        if fps not in _RATES:
            listed = ", ".join(f"{rate:g}" for rate in _RATES)
            raise InputError(f"fps: {quote(fps)} does not fit the clock. Choose from: {listed}.")
        self._context, self._sheets = context, list(sheets(context.scenario.building))
        self._files = JupedsimFiles(folder, self._sheets, fps)
        self._centres = context.packed.centres
        self._sheet_of = np.full(len(self._centres), NONE)
        for number, sheet in enumerate(self._sheets):
            shapely.prepare(sheet.polygon)
            for cells in map(context.packed.cells_of, sheet.zones):
                inside = shapely.contains_xy(sheet.polygon, *self._centres[cells].T)
                self._sheet_of[cells][inside] = number
        people = len(context.population)
        self._heading = np.tile([1.0, 0.0], (people, 1))
        self._offsets = np.random.default_rng(0).uniform(-_OFFSET, _OFFSET, (people, 2))
        self._last_cell, self._frames_out = np.full(people, NONE), np.zeros(people, int)
        self._rows: list[Floats] = []
        self._row_count = self._frame = 0
        context.env.repeat(self._trace, every=1 / fps)

    def finish(self) -> list[str]:
        """Show the last people out, write the files, and return warnings."""
        if not self._context.people.on_grid().any():
            for _ in range(_FRAMES_OUTSIDE):
                self._trace(math.inf)
        self._flush()
        return self._files.finish(self._frame)

    def discard(self) -> None:
        self._files.discard()

    def _trace(self, now: float) -> None:
        self._trace_inside(now)
        self._trace_leavers()
        self._frame += 1
        if self._row_count > _ROWS_KEPT:
            self._flush()

    def _trace_inside(self, now: float) -> None:
        who = np.flatnonzero(self._context.people.on_grid())
        people = self._context.people.rows
        cells, origins, began = (people[key][who] for key in ("cell", "stride_from", "stride_at"))
        lasts = people["clock"][who] - began
        done = np.where(lasts > TICK / 10, (now - began) / np.maximum(lasts, TICK / 10), 1.0)
        strides = self._centres[cells] - self._centres[origins]
        lengths = np.hypot(*strides.T)
        self._heading[who[lengths > 0]] = strides[lengths > 0] / lengths[lengths > 0, None]
        self._last_cell[who] = cells
        self._keep(who, self._centres[origins] + done.clip(0, 1)[:, None] * strides, origins)

    def _trace_leavers(self) -> None:
        """Walk them out over the apron, so that they cross any line drawn in the exit."""
        people, links = self._context.people.rows, self._context.packed.graph.links
        is_leaving = (people["state"] == OUT) & (self._frames_out < _FRAMES_OUTSIDE)
        who = np.flatnonzero(is_leaving & (self._last_cell != NONE))
        self._frames_out[who] += 1
        places = np.empty((len(who), 2))
        for row, person in enumerate(who):
            face = links[reverse(people["link_back"][person])].threshold
            assert face is not None
            left = left_of(face.inward)
            along = (self._centres[self._last_cell[person]] - face.middle) @ left
            along = np.clip(along, 0.05 - face.width / 2, face.width / 2 - 0.05)
            beyond = APRON * self._frames_out[person] / (_FRAMES_OUTSIDE + 1)
            places[row] = face.middle + along * left - beyond * face.inward
            self._heading[person] = -face.inward
        self._keep(who, places, self._last_cell[who])

    def _keep(self, who: Table, places: Floats, origins: Table) -> None:
        frame = np.full(len(who), self._frame)
        columns = (frame, who, (places + self._offsets[who]).round(6), self._heading[who].round(4))
        self._rows.append(np.column_stack([*columns, self._last_cell[who], origins]))
        self._row_count += len(who)

    def _flush(self) -> None:
        rows = np.concatenate([np.empty((0, 8)), *self._rows])
        self._rows, self._row_count = [], 0
        cells, origins = rows[:, 6:].astype(int).T
        homes = self._sheet_of[cells]
        astray = ~self._is_on(homes, rows)
        # Someone in a doorway between two sheets may still be on the one they are leaving.
        behind = astray & self._is_on(np.where(astray, self._sheet_of[origins], NONE), rows)
        homes[behind] = self._sheet_of[origins[behind]]
        rows[astray & ~behind, 2:4] = self._centres[cells[astray & ~behind]].round(4)
        for sheet in np.unique(homes[homes != NONE]).tolist():
            self._files.add(sheet, rows[homes == sheet, :6])

    def _is_on(self, numbers: Table, rows: Floats) -> Table:
        inside = np.zeros(len(rows), bool)
        for number in np.unique(numbers[numbers != NONE]):
            chosen = numbers == number
            inside[chosen] = shapely.contains_xy(self._sheets[number].polygon, *rows[chosen, 2:4].T)
        return inside
