"""A stair of any shape: flights along paths, which run from a room to the room above."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.doors import THICKEST_WALL, first_hit
from building_evac.building.grid import BentLattice, Frame, Grid, open_grid, whole_number
from building_evac.building.parts import Opening, Threshold, Zone
from building_evac.building.room_grid import room_grid
from building_evac.building.shapes import SLIVER, Floats, point_text, shrunk, to_polygon
from building_evac.building.thresholds import find_threshold
from building_evac.calibration import ROOM_CELL, STAIR_LANE
from building_evac.scenario.stair_schema import FlightSpec, StairSpec

_HEADROOM = 2.3  # m between a tread and a floor above or below it, for both to be walked on


class _Flight(NamedTuple):
    grid: Grid
    treads: list[Geometry]
    polygon: Geometry
    foot: Threshold
    head: Threshold
    inner_side: int


@dataclass(frozen=True, eq=False)
class _Storey:
    """The stair from one level to the next.

    Attributes:
        below, above: What it takes out of the floor that it starts from, and the one it reaches.
    """

    flights: list[_Flight]
    landings: list[tuple[Geometry, Grid]]
    below: Geometry
    above: Geometry


class FlightStair:
    """One stair over all its levels. Making it, and `join`, raise ValueError."""

    def __init__(self, spec: StairSpec, heights: Mapping[int, float]) -> None:
        self.spec = spec
        self.zones: list[Zone] = []
        self.flight_ends: list[Opening] = []
        alike = {heights[level]: None for level in spec.levels[:-1]}
        made = {height: _storey(spec, height) for height in alike}
        self._storeys = {level: made[heights[level]] for level in spec.levels[:-1]}

    @property
    def overlaps_itself(self) -> bool:
        pairs = (
            pair for storey in set(self._storeys.values()) for pair in pairwise(storey.flights)
        )
        return any(shrunk(a.polygon & b.polygon, 0.05) for a, b in pairs)

    def cuts(self, level: int) -> list[Geometry]:
        """Return what the stair takes out of this level's rooms."""
        rising, arriving = self._storeys.get(level), self._storeys.get(level - 1)
        return [*([rising.below] if rising else []), *([arriving.above] if arriving else [])]

    def join(self, rooms: Mapping[int, Sequence[Zone]]) -> None:
        """Make the zones, and open each flight onto whatever lies at its two ends."""
        for level, storey in self._storeys.items():
            name = f"{level}/{self.spec.name}"
            landings = [
                Zone(f"{name}:landing-{number}", "half-landing", level, *shape, self.spec)
                for number, shape in enumerate(storey.landings, start=1)
            ]
            stops = [rooms[level], *([landing] for landing in landings), rooms[level + 1]]
            for number, (flight, (below, above)) in enumerate(
                zip(storey.flights, pairwise(stops), strict=True), start=1
            ):
                zone = Zone(
                    f"{name}:flight-{number}",
                    "flight",
                    level,
                    flight.polygon,
                    flight.grid,
                    self.spec,
                    flight.inner_side,
                )
                self.zones.append(zone)
                self.flight_ends += [
                    _open(zone, flight.foot, below),
                    _open(zone, flight.head, above),
                ]
            self.zones += landings


def _open(flight: Zone, face: Threshold, choices: Sequence[Zone]) -> Opening:
    kind: Literal["foot", "head"] = "foot" if face.cells[0] == 0 else "head"
    choices = list(choices)
    while hit := first_hit([z.polygon for z in choices], face.middle, -face.inward, THICKEST_WALL):
        gap, zone = hit[0], choices.pop(hit[1])
        middle = face.middle - gap * face.inward
        with suppress(ValueError):  # a strip of one room may lie before the next
            far = find_threshold(
                zone.grid, zone.polygon, middle=middle, inward=-face.inward, width=face.width
            )
            return Opening(f"{flight.name}:{kind}", kind, (zone, flight), (far, face), wall=gap)
    raise ValueError(
        f"the {kind} of {flight.name!r}, at {point_text(face.middle)}, has no room or landing "
        f"within {THICKEST_WALL} m before it. List the path going up, from floor to floor."
    )


def risers_of(spec: StairSpec, height: float) -> list[int]:
    """Return the number of steps in each drawn flight of a storey of this height."""
    lengths = [shapely.LineString(flight.path).length for flight in spec.flights]
    return [
        flight.risers or max(2, whole_number(height * length / sum(lengths), spec.riser))
        for flight, length in zip(spec.flights, lengths, strict=True)
    ]


def _storey(spec: StairSpec, height: float) -> _Storey:
    risers = risers_of(spec, height)
    rise = height / sum(risers)
    flights = [_flight(spec, *each, rise) for each in zip(spec.flights, risers, strict=True)]
    landings = [
        _landing(given, *pair) for given, pair in zip(spec.flights, pairwise(flights), strict=False)
    ]
    parts = [tread for flight in flights for tread in flight.treads] + [
        area for area, _ in landings
    ]
    tops = rise * np.array([*range(1, sum(risers) + 1), *np.cumsum(risers[:-1])])
    below, above = (
        shapely.union_all(np.array(parts)[clear < _HEADROOM]).buffer(SLIVER / 4, join_style="mitre")
        for clear in (tops, height - tops)
    )
    return _Storey(flights, landings, below, above)


def _flight(spec: StairSpec, given: FlightSpec, risers: int, rise: float) -> _Flight:
    path = shapely.LineString(given.path)
    spine = shapely.get_coordinates(path.interpolate(np.linspace(0, path.length, risers + 1)))
    ahead = np.gradient(spine, axis=0)
    ahead[[0, -1]] = np.diff(given.path, axis=0)[[0, -1]]
    if not (sizes := np.hypot(*ahead.T)).all():
        raise ValueError("a flight's path doubles back on itself. Draw two flights, side by side.")
    ahead /= sizes[:, None]
    across = ahead[:, ::-1] * (-1, 1) * spec.width / 2
    right, left = spine - across, spine + across
    # A path that is drawn short places the flight, but does not shorten the walk.
    tread, lanes = max(spec.tread, path.length / risers), whole_number(spec.width, STAIR_LANE)
    frame = Frame(tuple(right[0]), tuple(ahead[0]))
    lattice = BentLattice(frame, risers, lanes, tread, spec.width / lanes, right, left)
    grid = open_grid(lattice, slope=math.hypot(rise, tread) / tread)
    corners = np.stack([right[:-1], right[1:], left[1:], left[:-1]], axis=1)
    treads = list(shapely.convex_hull(shapely.multipoints(corners)))
    rows, depth = np.arange(lanes), np.full(lanes, tread * grid.slope / 2)
    along = (rows + 0.5) * lattice.cell_v - spec.width / 2
    foot = Threshold(grid, spine[0], ahead[0], spec.width, rows * risers, along, depth)
    head = Threshold(
        grid, spine[-1], -ahead[-1], spec.width, (rows + 1) * risers - 1, -along, depth
    )
    polygon = (
        shapely.union_all(treads).buffer(SLIVER / 10, join_style="mitre").simplify(SLIVER / 10)
    )
    turns_left = (across[:-1] * ahead[1:]).sum() >= 0
    return _Flight(grid, treads, polygon, foot, head, 1 if turns_left else -1)


def _landing(given: FlightSpec, lower: _Flight, upper: _Flight) -> tuple[Geometry, Grid]:
    if given.landing:
        area = to_polygon(given.landing)
    else:
        corners: list[Floats] = []
        for face in (lower.head, upper.foot):
            corners += [*face.ends, *(face.ends - face.inward * face.width)]
        around = shapely.convex_hull(shapely.multipoints(corners))
        pieces = shapely.get_parts(around - lower.polygon - upper.polygon)
        area = max(pieces, key=shapely.area, default=around)
    if area.area == 0:
        raise ValueError("two flights leave no space for a landing. Join their paths into one.")
    return area, room_grid(area, outline=area, cell=ROOM_CELL, may_refine=True)
