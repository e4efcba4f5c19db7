"""Reads the air at people's heads from the slices of an FDS run."""

from pathlib import Path

import numpy as np

from building_evac.building.grid import Mask
from building_evac.building.shapes import Floats
from building_evac.errors import InputError, listed
from building_evac.hazards.conditions import (
    QUANTITIES,
    Values,
    black_body_flux,
    extinction_from,
)
from building_evac.hazards.fds_index import index_file, opened
from building_evac.hazards.fds_slices import OUTPUTS, OXYGEN, VISIBILITY, Slice
from building_evac.scenario import limits

IN_A_SOLID = -np.inf
_NEAR = 0.3  # m that a slice may lie from the height that is asked for
_ROUNDING = 1e-4  # m
_HARMLESS = ("VELOCITY", "PRESSURE", "HRRPUV")  # no warning is needed that these are not used


def read_fds(
    path: Path,
    points: Floats,
    *,
    z: float | Floats,
    visibility_factor: float,
    reach: float | Floats = 0.0,
    notes: list[str] | None = None,
) -> tuple[Floats, dict[str, Values]]:
    """Return the times, and each quantity at each time and point.

    A value is NaN where no slice reaches, and IN_A_SOLID where one does but there is no air.

    Args:
        points: Rows of x and y in FDS's coordinates.
        z: The height of each point.
        reach: How far above and below each point to look, in m, if no slice is near it.
        notes: Receives a sentence for each thing that is guessed or left out.
    """
    index, notes = index_file(path), [] if notes is None else notes
    heads = np.column_stack([points, np.broadcast_to(z, len(points))])
    reach = np.broadcast_to(reach, len(points))
    with opened(index) as simulation:
        in_output = [Slice(each, list(simulation.meshes)) for each in simulation.slices]
        known = [each for each in in_output if each.output and not each.is_upright]
        near = [each for each in known if _is_within(each, heads, np.maximum(reach, _NEAR)).any()]
        if not near:
            raise InputError(
                f"{index}: no horizontal slice of smoke, temperature or gas lies within {_NEAR} m "
                f"of z = {heads[:, 2].min():.4g}. It has {_listing(in_output)}. "
                "Set `z`, or add slices."
            )
        used = [each for each in near if each.covers(heads).any()] or near
        times = _common_times(used, index, notes)
        quantities = dict.fromkeys(o.quantity for o in OUTPUTS if any(s.output is o for s in used))
        if len(times) * len(points) * len(quantities) > limits.FIRE_VALUES:
            raise InputError(
                f"{index}: it has {len(times):,} frames for {len(points):,} cells; the limit is "
                f"{limits.FIRE_VALUES:,} values. Change DT_SLCF in FDS."
            )
        sampler = _Sampler(used, times, visibility_factor)
        values = {name: sampler.at_heads(name, heads, reach, notes) for name in quantities}
    notes += _notes_on_quantities(in_output, set(values), index)
    return times, values


def _is_within(each: Slice, heads: Floats, distance: float | Floats) -> Mask:
    return np.asarray(np.abs(each.nearest_heights(heads) - heads[:, 2]) <= distance + _ROUNDING)


def _listing(slices: list[Slice]) -> str:
    return listed(sorted(set(map(str, slices))))


def _common_times(slices: list[Slice], index: Path, notes: list[str]) -> Floats:
    """Return the times of the slice with the most frames, for as long as all of them last."""
    if empty := [each for each in slices if not len(each.times)]:
        raise InputError(f"{index}: the slice of {empty[0]} has no frames. Let FDS finish.")
    first_to_end = min(slices, key=lambda each: each.times[-1])
    end, finest = first_to_end.times[-1], max((each.times for each in slices), key=len)
    # A run that was stopped may have written one frame more of some slices.
    if np.count_nonzero(finest > end) > 1:
        notes.append(
            f"The slice of {first_to_end} ends at {end:g} s, so the others' frames up to "
            f"{finest[-1]:g} s are not used."
        )
    return np.append(finest[finest < end], end)


def _notes_on_quantities(in_output: list[Slice], found: set[str], index: Path) -> list[str]:
    notes = []
    unused = [
        each
        for each in in_output
        if not (each.output and each.output.quantity in found) and not each.name.endswith(_HARMLESS)
    ]
    if unused:
        notes.append(f"These slices of {index.name} are not used: {_listing(unused)}.")
    if "radiation" in found:
        notes.append(
            "INTEGRATED INTENSITY has no direction, so all that the fire adds to it is taken to "
            "fall on one side of a person. Within smoke, that is up to four times too much."
        )
    return notes


class _Sampler:
    """Chooses a slice for each point, and reads it in our units."""

    def __init__(self, slices: list[Slice], times: Floats, visibility_factor: float) -> None:
        self._slices, self._times, self._visibility_factor = slices, times, visibility_factor

    def at_heads(self, quantity: str, heads: Floats, reach: Floats, notes: list[str]) -> Values:
        """Return a quantity from the slices near each head, or else from those within reach."""
        values = self._nearest(quantity, heads, -_NEAR, _NEAR)
        lacking = np.flatnonzero(~np.isfinite(values).any(axis=0) & (reach > _NEAR))
        above = self._nearest(quantity, heads[lacking], _NEAR, reach[lacking])
        below = self._nearest(quantity, heads[lacking], -reach[lacking], -_NEAR)
        worse = np.fmin if quantity == "o2" else np.fmax
        air = worse(*(np.where(np.isfinite(each), each, np.nan) for each in (above, below)))
        solid = np.fmax(values[:, lacking], np.fmax(above, below))
        values[:, lacking] = np.where(np.isnan(air), solid, air)
        if np.isfinite(air).any():
            notes.append(
                f"Parts of the stairs have no slice within {_NEAR} m of head height, and take the "
                "worse of the nearest above and below. Add slices at more heights."
            )
        return values

    def _nearest(
        self, quantity: str, heads: Floats, low: float | Floats, high: float | Floats
    ) -> Values:
        """Return a quantity from the best slice that is from `low` to `high` m above each head."""
        values = np.full((len(self._times), len(heads)), np.nan, np.float32)
        slices = [s for s in self._slices if s.output and s.output.quantity == quantity]
        best, chosen = np.full(len(heads), np.inf), np.full(len(heads), -1)
        for number, each in enumerate(slices):
            assert each.output
            rise = each.nearest_heights(heads) - heads[:, 2]
            fits = each.covers(heads) & (rise >= low - _ROUNDING) & (rise <= high + _ROUNDING)
            # Planes come before volumes, which FDS writes far less often.
            cost = np.abs(rise) + _NEAR * each.is_volume + _ROUNDING * OUTPUTS.index(each.output)
            if len(better := np.flatnonzero(fits & (cost < best))):
                better = better[~self._is_overruled(each, slices, heads[better])]
                best[better], chosen[better] = cost[better], number
        for number in np.unique(chosen[chosen >= 0]):
            values[:, chosen == number] = self._read(slices[number], heads[chosen == number])
        return values

    @staticmethod
    def _is_overruled(each: Slice, slices: list[Slice], heads: Floats) -> Mask:
        """Tell where a mesh that is listed earlier has a slice through the same place."""
        places = np.column_stack([heads[:, :2], each.nearest_heights(heads)])
        overruled = np.zeros(len(heads), bool)
        for other in slices:
            if other.mesh < each.mesh and other.overlaps_mesh_of(each):
                is_shared = other.covers(places) & other.has_in_its_mesh(places)
                overruled |= is_shared & _is_within(other, places, 2 * _NEAR)
        return overruled

    def _read(self, each: Slice, heads: Floats) -> Values:
        assert each.output
        values = each.sample(heads, self._times) * np.float32(each.output.scale)
        if each.output is VISIBILITY:
            values = extinction_from(values.astype(float), self._visibility_factor).astype("f4")
        if each.output.quantity == "radiation":
            # The intensity sums all directions: in still air, four times the flux on a surface.
            values -= 3 * black_body_flux(QUANTITIES["temperature"].clear)
        values[self._in_solids(each, heads)] = IN_A_SOLID
        return values

    def _in_solids(self, each: Slice, heads: Floats) -> Mask:
        """Tell where the slice is in a solid: a listed one, or one that shows as zeros."""
        solid = each.in_obstructions(heads, self._times)
        places = np.column_stack([heads[:, :2], each.nearest_heights(heads)])
        for other in self._slices:
            if other.mesh == each.mesh and other.output in (OXYGEN, VISIBILITY):
                here = other.covers(places) & _is_within(other, places, _NEAR / 2)
                if here.any():
                    is_zero = other.sample(places[here], self._times) == 0
                    solid[:, here] |= np.logical_and.accumulate(is_zero)
        return solid
