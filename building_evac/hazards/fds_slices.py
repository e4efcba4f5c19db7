"""One FDS slice file: what it holds, where it reaches, and which of its values lie in solids."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from building_evac.building.grid import Mask
from building_evac.building.shapes import Floats
from building_evac.hazards.conditions import (
    FRACTION_TO_PERCENT,
    FRACTION_TO_PPM,
    PER_OPTICAL_DENSITY,
    SOOT_EXTINCTION,
    Values,
)

_HAIR = 1e-4  # m; FDS writes coordinates to five decimals
_LONG_AGO = -1e9  # s


class Output(NamedTuple):
    """What FDS calls a quantity, the unit that it must be in, and its scale to ours."""

    quantity: str
    name: str
    unit: str
    scale: float = 1.0


VISIBILITY = Output("smoke", "VISIBILITY", "m")
OXYGEN = Output("o2", "OXYGEN VOLUME FRACTION", "mol/mol", FRACTION_TO_PERCENT)
OUTPUTS = (  # of those for one quantity, the first is best
    Output("smoke", "EXTINCTION COEFFICIENT", "1/m"),
    Output("smoke", "OPTICAL DENSITY", "1/m", PER_OPTICAL_DENSITY),
    Output("smoke", "SOOT DENSITY", "kg/m3", 1e6 * SOOT_EXTINCTION),
    VISIBILITY,
    Output("temperature", "TEMPERATURE", "C"),
    Output("radiation", "INTEGRATED INTENSITY", "kW/m2"),
    Output("co", "CARBON MONOXIDE VOLUME FRACTION", "mol/mol", FRACTION_TO_PPM),
    Output("co2", "CARBON DIOXIDE VOLUME FRACTION", "mol/mol", FRACTION_TO_PERCENT),
    OXYGEN,
    Output("hcn", "HYDROGEN CYANIDE VOLUME FRACTION", "mol/mol", FRACTION_TO_PPM),
    Output("hcl", "HYDROGEN CHLORIDE VOLUME FRACTION", "mol/mol", FRACTION_TO_PPM),
)


class Slice:
    """A slice in one mesh. Points are rows of x, y and z in FDS's coordinates.

    Attributes:
        mesh: The mesh's place in FDS's list. Where meshes overlap, the first has precedence.
        output: What it holds; None if that is nothing that we use.
    """

    def __init__(self, found: Any, meshes: list[Any]) -> None:
        (self._part,) = found.subslices
        self.name: str = found.quantity.name
        self.mesh = next(at for at, mesh in enumerate(meshes) if mesh is self._part.mesh)
        self.is_upright, self.is_volume = found.orientation in (1, 2), found.orientation == 0
        known = (o for o in OUTPUTS if self.name in (o.name, f"SOOT {o.name}"))
        self.output = next((each for each in known if each.unit == found.quantity.unit), None)
        self._axes = [np.asarray(self._part.get_coordinates()[axis], float) for axis in "xyz"]

    def __str__(self) -> str:
        low, high = self._axes[2][[0, -1]]
        place = f"from z = {low:.3g} to {high:.3g}" if self.is_volume else f"at z = {low:.3g}"
        return f"{self.name} {'upright' if self.is_upright else place}"

    @cached_property
    def _frames(self) -> NDArray[np.intp]:
        """The frames that count. A run that was restarted writes some times again."""
        times = np.asarray(self._part.times, float)
        earliest_later = np.minimum.accumulate(np.append(times, np.inf)[::-1])[::-1][1:]
        return np.flatnonzero(times < earliest_later)

    @cached_property
    def times(self) -> Floats:
        """When each frame was written, in s."""
        return np.asarray(self._part.times, float)[self._frames]

    def covers(self, points: Floats) -> Mask:
        """Tell which points it lies over or under."""
        return _within(self._part.extent, points, "xy")

    def has_in_its_mesh(self, points: Floats) -> Mask:
        """Tell which points are inside its mesh."""
        return _within(self._part.mesh.extent, points, "xyz")

    def overlaps_mesh_of(self, other: "Slice") -> bool:
        """Tell whether their meshes share some space, and do not merely touch."""
        ours, theirs = self._part.mesh.extent, other._part.mesh.extent
        return all(
            max(ours[axis][0], theirs[axis][0]) + _HAIR < min(ours[axis][1], theirs[axis][1])
            for axis in "xyz"
        )

    def nearest_heights(self, points: Floats) -> Floats:
        """Return the z of the value nearest to each point."""
        return np.asarray(self._axes[2][self._nearest(points)[2]])

    def sample(self, points: Floats, times: Floats) -> Values:
        """Return the value nearest to each point, as FDS wrote it, in a row for each time."""
        shape = (-1, *map(len, self._axes))
        values: Values = self._part.data.reshape(shape)[:, *self._nearest(points)][self._frames]
        self._part.clear_cache()  # or every mesh would be in memory at once
        if not np.isfinite(values).all():
            raise ValueError(f"the slice of {self} holds NaN")
        if np.array_equal(self.times[: len(times)], times):
            return values[: len(times)]
        position = np.interp(times, self.times, np.arange(len(self.times)))
        before, after = (
            values[np.floor(position).astype(int)],
            values[np.ceil(position).astype(int)],
        )
        return np.asarray(before + (position % 1)[:, None] * (after - before), np.float32)

    def in_obstructions(self, points: Floats, times: Floats) -> Mask:
        """Tell, in a row for each time, if the value nearest each point is in a listed solid."""
        part, mesh = self._part, self._part.mesh
        pieces = [piece for each in mesh.obstructions for piece in each.get_subobstructions(mesh)]
        # fdsreader sees an obstruction come or go only if it is asked about that very time.
        changes = sorted({_LONG_AGO, *(t for p in pieces for t in (*p.show_times, *p.hide_times))})
        region = tuple(part.index_ranges()[axis] for axis in "xyz")
        is_gas = mesh.get_obstruction_mask(changes, part.cell_centered, region, "placeholders")
        period = np.searchsorted(changes, times, side="right") - 1
        return np.asarray(~is_gas[:, *self._nearest(points)][period])

    def _nearest(self, points: Floats) -> list[NDArray[np.intp]]:
        return [
            np.searchsorted((axis[1:] + axis[:-1]) / 2, along)
            for axis, along in zip(self._axes, points.T, strict=True)
        ]


def _within(extent: Any, points: Floats, axes: str) -> Mask:
    inside = np.ones(len(points), bool)
    for axis, along in zip(axes, points.T, strict=False):
        low, high = extent[axis]
        inside &= (along >= low - _HAIR) & (along <= high + _HAIR)
    return inside
