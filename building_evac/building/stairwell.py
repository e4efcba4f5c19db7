"""A stair's description becomes landings, flights and the openings between them."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.grid import Frame, Grid, Lattice, open_grid, whole_number
from building_evac.building.parts import Opening, Threshold, Zone, ZoneKind
from building_evac.building.shapes import SLIVER
from building_evac.building.stair_kinds import kind_of
from building_evac.building.thresholds import find_threshold
from building_evac.calibration import ROOM_CELL, STAIR_LANE
from building_evac.scenario.stair_schema import StairSpec


class Box(NamedTuple):
    """A rectangle in the stair's frame: u runs from `at` in `direction`, v to its left."""

    u0: float
    u1: float
    v0: float
    v1: float


def _scissor_landing(spec: StairSpec, heights: Mapping[int, float]) -> float:
    """Return the landings' depth, by default all that the longest flight leaves of the shaft."""
    assert spec.length
    risers = max(whole_number(heights[level], spec.riser) for level in spec.levels[:-1])
    left, least = (spec.length - risers * spec.tread) / 2, spec.landing or STAIR_LANE
    if left < least - SLIVER:
        raise ValueError(
            f"{spec.length:g} m does not hold {risers} treads of {spec.tread:g} m and two "
            f"landings of {least:g} m. Make it at least {risers * spec.tread + 2 * least:.2f}."
        )
    return spec.landing or left


class Stairwell:
    """One stair over all its levels.

    Attributes:
        landings: The floor landing at each level.
        shafts: At each level, the plan area of the flights that rise from it or to it.
        shaft_name: The name that the file gives it. A scissor's two stairs share theirs.

    Args:
        half: Which of a scissor's two stairs to make. The first starts from the end at `at`.
    """

    def __init__(self, spec: StairSpec, heights: Mapping[int, float], half: int = 0) -> None:
        self.shaft_name = spec.name
        self.spec = spec = spec.model_copy(update={"name": spec.names[half]})
        assert spec.at is not None and spec.direction is not None
        self.zones: list[Zone] = []
        self.flight_ends: list[Opening] = []
        self.landings: dict[int, Zone] = {}
        self.shafts: dict[int, list[Box]] = {level: [] for level in spec.levels}
        self._frame = Frame.turned(spec.at, spec.direction)
        self._lanes = whole_number(spec.width, STAIR_LANE)
        is_scissor = spec.shape == "scissor"
        self._depth = _scissor_landing(spec, heights) if is_scissor else spec.landing or spec.width
        self._half_depth = spec.half_landing or self._depth
        self._half_width = (
            spec.width / 2 if spec.shape == "straight" else spec.width + spec.well / 2
        )
        self._shapes: dict[tuple[Box, int, int, float], tuple[Geometry, Grid]] = {}
        self._faces: dict[tuple[Grid, float, float], Threshold] = {}
        self._start = {spec.levels[0]: self._far_landing if half else 0.0}
        self._add_floor_landing(spec.levels[0])
        add_storey = {
            "straight": self._add_straight,
            "dog-leg": self._add_dog_leg,
            "scissor": self._add_scissor,
        }[spec.shape]
        for level, _ in pairwise(spec.levels):
            add_storey(level, heights[level])

    def polygon(self, box: Box) -> Geometry:
        corners = [(box.u0, box.v0), (box.u1, box.v0), (box.u1, box.v1), (box.u0, box.v1)]
        return shapely.Polygon(self._frame.to_world(np.array(corners)))

    def outline(self, level: int) -> Box:
        """Return all that the stair takes out of this level."""
        boxes = [self._across(self._start[level], self._depth), *self.shafts[level]]
        return Box(
            min(b.u0 for b in boxes), max(b.u1 for b in boxes), -self._half_width, self._half_width
        )

    def _across(self, start: float, length: float) -> Box:
        return Box(start, start + length, -self._half_width, self._half_width)

    def _add_straight(self, level: int, height: float) -> None:
        ramp = self.spec.length  # a ramp's cells are its treads
        risers = whole_number(ramp, ROOM_CELL) if ramp else whole_number(height, self.spec.riser)
        box = self._across(self._start[level] + self._depth, ramp or risers * self.spec.tread)
        self._start[level + 1] = box.u1
        self._add_floor_landing(level + 1)
        inner = 1 if self.spec.turn == "right" else -1  # going down is towards -u
        flight = self._add_flight(level, "flight", box, risers, height / risers, inner)
        self._join(flight, box, self.landings[level], self.landings[level + 1], rising=1)
        self.shafts[level].append(box)
        self.shafts[level + 1].append(box)

    def _add_dog_leg(self, level: int, height: float) -> None:
        risers = max(2, whole_number(height, self.spec.riser))
        lower_risers, rise = (risers + 1) // 2, height / risers
        run = self._across(self._depth, lower_risers * self.spec.tread)
        on_left = run._replace(v0=self.spec.well / 2)
        on_right = run._replace(v1=-self.spec.well / 2)
        # People come down the upper flight towards +u, and turn into the lower one.
        side = 1 if self.spec.turn == "left" else -1
        lower_box, upper_box = (on_left, on_right)[::side]
        lower = self._add_flight(level, "lower-flight", lower_box, lower_risers, rise, -side)
        half = self._add_landing(level, ":half-landing", "half-landing", run.u1)
        upper = self._add_flight(level, "upper-flight", upper_box, risers // 2, rise, side)
        self._start[level + 1] = 0.0
        self._add_floor_landing(level + 1)
        self._join(lower, lower_box, self.landings[level], half, rising=1)
        self._join(upper, upper_box, half, self.landings[level + 1], rising=-1)
        shaft = run._replace(u1=run.u1 + self._half_depth)
        self.shafts[level].append(shaft)
        self.shafts[level + 1].append(shaft)

    @property
    def _far_landing(self) -> float:
        return (self.spec.length or 0) - self._depth

    def _add_scissor(self, level: int, height: float) -> None:
        """Add a flight to the other end. Those that rise towards +u all lie on the right."""
        risers, rising = whole_number(height, self.spec.riser), -1 if self._start[level] else 1
        run = Box(self._depth, self._far_landing, -self._half_width, self._half_width)
        gap = self.spec.well / 2
        box = run._replace(v1=-gap) if rising == 1 else run._replace(v0=gap)
        self._start[level + 1] = self._far_landing if rising == 1 else 0.0
        self._add_floor_landing(level + 1)
        flight = self._add_flight(level, "flight", box, risers, height / risers, rising)
        self._join(flight, box, self.landings[level], self.landings[level + 1], rising=rising)
        # On each level, each stair takes the half of the shaft that its landing is in.
        middle = (run.u0 + run.u1) / 2
        lower, upper = (run._replace(u1=middle), run._replace(u0=middle))[::rising]
        self.shafts[level], self.shafts[level + 1] = [lower], [upper]

    def _add_floor_landing(self, level: int) -> None:
        level = self.spec.levels[level - self.spec.levels[0]]  # a sum has lost the storey's name
        self.landings[level] = self._add_landing(level, "", "landing", self._start[level])

    def _add_landing(self, level: int, suffix: str, kind: ZoneKind, start: float) -> Zone:
        lane = self.spec.width / self._lanes
        rows = self._lanes
        if self.spec.turns_on_landings:
            rows = 2 * whole_number(self._half_width, lane)
        depth = self._depth if kind == "landing" else self._half_depth
        polygon, grid = self._shape(
            self._across(start, depth), whole_number(depth, lane), rows, 1.0
        )
        zone = Zone(f"{level}/{self.spec.name}{suffix}", kind, level, polygon, grid, self.spec)
        self.zones.append(zone)
        return zone

    def _add_flight(
        self, level: int, label: str, box: Box, risers: int, rise: float, inner_side: int
    ) -> Zone:
        run = box.u1 - box.u0
        tread = self.spec.tread if kind_of(self.spec).has_steps else run / risers
        # A flight that is shorter than its space ends in a level stretch.
        walk = risers * math.hypot(rise, tread) + (run - risers * tread)
        polygon, grid = self._shape(box, risers, self._lanes, walk / run)
        name = f"{level}/{self.spec.name}:{label}"
        self.zones.append(Zone(name, "flight", level, polygon, grid, self.spec, inner_side))
        return self.zones[-1]

    def _shape(self, box: Box, columns: int, rows: int, slope: float) -> tuple[Geometry, Grid]:
        key = (box, columns, rows, slope)
        if key not in self._shapes:
            cell = (box.u1 - box.u0) / columns, (box.v1 - box.v0) / rows
            lattice = Lattice(self._frame.moved(box.u0, box.v0), columns, rows, *cell)
            self._shapes[key] = self.polygon(box), open_grid(lattice, slope=slope)
        return self._shapes[key]

    def _join(self, flight: Zone, box: Box, below: Zone, above: Zone, *, rising: int) -> None:
        """Open the flight onto its landings; `rising` is the sign of u going up."""
        foot_u, head_u = (box.u0, box.u1)[::rising]
        v = (box.v0 + box.v1) / 2
        foot = self._face(below, foot_u, v, -rising), self._face(flight, foot_u, v, rising)
        head = self._face(above, head_u, v, rising), self._face(flight, head_u, v, -rising)
        self.flight_ends.append(Opening(f"{flight.name}:foot", "foot", (below, flight), foot))
        self.flight_ends.append(Opening(f"{flight.name}:head", "head", (above, flight), head))

    def _face(self, zone: Zone, u: float, v: float, sign: int) -> Threshold:
        key = (zone.grid, u, v)
        if key not in self._faces:
            self._faces[key] = find_threshold(
                zone.grid,
                zone.polygon,
                middle=self._frame.to_world(np.array([u, v])),
                inward=sign * np.array(self._frame.axis),
                width=self.spec.width,
            )
        return self._faces[key]
