"""What a building is made of: zones, and the openings between them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from shapely import Geometry

from building_evac.building.grid import Grid
from building_evac.building.shapes import Floats, left_of
from building_evac.scenario.model_schema import RulesSpec
from building_evac.scenario.stair_schema import StairSpec
from building_evac.scenario.storeys import Storeys, shown
from building_evac.scenario.strategy_schema import LiftSpec

if TYPE_CHECKING:
    import networkx as nx

OUTSIDE = "outside"
ZoneKind = Literal["room", "corridor", "landing", "half-landing", "flight", "row"]


class Surface(NamedTuple):
    """A part of a room's floor that is slower than the rest: an area, or a stepped aisle.

    Attributes:
        speed_factor: The share of their speed that people keep, in plan.
        uphill: On steps, the unit vector in which they rise.
        riser, tread: The size of those steps, in m.
        sections: Lines across the steps, as (line, end, xy), at which their capacity is held.
    """

    polygon: Geometry
    speed_factor: float
    uphill: Floats | None = None
    riser: float = 0.0
    tread: float = 0.0
    sections: Sequence[Floats] = ()


@dataclass(frozen=True, eq=False)
class Zone:
    """A room, corridor, landing, flight or row of seats.

    Attributes:
        name: The full name, LEVEL/name.
        level: Flights and half landings count to the level below them.
        polygon: Where people can be, in plan.
        stair: The stair that it is part of.
        inner_side: On a flight, +1 if the well lies towards the grid's +v, else -1.
        outline: A room as drawn, before obstacles and stairs were cut out of it.
        rules: A room's own `model`.
        refuge: How many people may shelter in it.
        protected: Whether the file calls it a protected room.
        room, seating, raised: A row's room, the name of its block, and its height above the floor.
    """

    name: str
    kind: ZoneKind
    level: int
    polygon: Geometry = field(repr=False)
    grid: Grid = field(repr=False)
    stair: StairSpec | None = field(default=None, repr=False)
    inner_side: int = field(default=0, repr=False)
    outline: Geometry | None = field(default=None, repr=False)
    rules: RulesSpec | None = field(default=None, repr=False)
    refuge: int = field(default=0, repr=False)
    protected: bool = field(default=False, repr=False)
    surfaces: tuple[Surface, ...] = field(default=(), repr=False)
    room: "Zone | None" = field(default=None, repr=False)
    seating: str | None = field(default=None, repr=False)
    raised: float = field(default=0.0, repr=False)

    @property
    def whole(self) -> "Zone":
        """The zone that results name: a row's room, or else the zone itself."""
        return self.room or self

    @property
    def is_room(self) -> bool:
        """Whether it is one of the file's rooms or corridors."""
        return self.kind in ("room", "corridor")

    @property
    def storey(self) -> int:
        """A storey of stair is a floor landing and what lies between it and the next one down."""
        is_upper_landing = (
            self.stair and self.kind == "landing" and self.level > self.stair.levels[0]
        )
        return self.level - 1 if is_upper_landing else self.level

    @property
    def short_name(self) -> str:
        """The name without its level."""
        return self.name.partition("/")[2]


@dataclass(frozen=True, eq=False)
class Threshold:
    """One face of an opening, and the cells from which it can be crossed.

    Attributes:
        middle: The middle of the opening, on this zone's wall.
        inward: The unit vector from there into the zone.
        along: Each cell's position along the opening, in m to the left of `inward`.
        depth: Each cell's walk to the opening, in m.
        steps_across: At a neck, the steps from each cell that cross it, a bit for each direction.
    """

    grid: Grid
    middle: Floats
    inward: Floats
    width: float
    cells: NDArray[np.intp]
    along: Floats
    depth: Floats
    steps_across: NDArray[np.uint8] | None = None

    @property
    def part(self) -> int:
        """The connected part of the zone's floor that it lies in."""
        return int(self.grid.part[self.cells[0]])

    @property
    def ends(self) -> Floats:
        """The two ends of the opening, on this face."""
        half = left_of(self.inward) * self.width / 2
        return np.array([self.middle - half, self.middle + half])


@dataclass(frozen=True, eq=False)
class Opening:
    """A door, an exit, a lift's door, an end of a flight or of a row of seats, or a neck.

    Attributes:
        zones: The zones it joins; one for an exit or a lift. A flight comes second.
        thresholds: Its face in each of those zones.
        wall: The thickness of the wall it goes through, in m.
        flow: A capacity in persons/s that overrides the calibration's.
        towards: The zone that a one-way door lets people into.
        known: The share of people who know of it.
        swing: The zone that its leaf opens into.
        steps: The stepped aisle that a neck lies across.
    """

    name: str
    kind: Literal["door", "exit", "lift", "foot", "head", "neck", "row"]
    zones: tuple[Zone, ...] = field(repr=False)
    thresholds: tuple[Threshold, ...] = field(repr=False)
    wall: float = 0.0
    closed: bool = False
    flow: float | None = None
    towards: Zone | None = field(default=None, repr=False)
    known: float = 1.0
    swing: Zone | None = field(default=None, repr=False)
    self_closing: bool = False
    steps: Surface | None = field(default=None, repr=False)

    @property
    def short_name(self) -> str:
        """The name without its level."""
        return self.name.partition("/")[2]

    @property
    def beyond(self) -> str:
        """The name of what an opening with one zone leads to."""
        return f"lift {self.short_name}" if self.kind == "lift" else OUTSIDE

    @property
    def is_on_a_closed_stair(self) -> bool:
        """Whether it is an end of a flight that has `closed: true`."""
        return any(
            zone.kind == "flight" and zone.stair and zone.stair.closed for zone in self.zones
        )

    @property
    def width(self) -> float:
        """The clear width, in m."""
        return self.thresholds[0].width

    @property
    def level(self) -> int:
        """The level of its first zone."""
        return self.zones[0].level


@dataclass(frozen=True, eq=False)
class Building:
    """Zones and openings by their full names."""

    zones: dict[str, Zone] = field(repr=False)
    doors: dict[str, Opening] = field(repr=False)
    flight_ends: tuple[Opening, ...] = field(repr=False)
    stairs: dict[str, StairSpec] = field(repr=False)
    lifts: dict[str, LiftSpec] = field(repr=False)
    lift_doors: dict[str, Opening] = field(repr=False)
    levels: tuple[int, ...]
    heights: dict[int, float] = field(repr=False)  # from each level up to the next
    row_ends: tuple[Opening, ...] = field(default=(), repr=False)
    storeys: Storeys | None = field(default=None, repr=False)

    @property
    def openings(self) -> tuple[Opening, ...]:
        """Every door, exit, lift door, and end of a flight or of a row of seats."""
        return (*self.doors.values(), *self.lift_doors.values(), *self.flight_ends, *self.row_ends)

    @cached_property
    def all_doors(self) -> dict[str, Opening]:
        """Whatever can be shut: doors, exits and the doors of lifts."""
        return self.doors | self.lift_doors

    @cached_property
    def elevations(self) -> dict[int, float]:
        """Each level's height above the lowest."""
        return dict(zip(self.levels, accumulate(self.heights.values(), initial=0.0), strict=False))

    def doors_shut_by(self, closed: Collection[str]) -> list[str]:
        """Return the doors that nobody can enter by, while these doors and stairs are closed."""
        return [
            name
            for name, door in self.all_doors.items()
            if name in closed
            or (door.kind == "door" and any(z.stair and z.stair.name in closed for z in door.zones))
        ]

    @cached_property
    def level_named(self) -> dict[str, int]:
        """Each level, by the text that stands for it in full names and results."""
        return {str(level): level for level in self.levels}

    def rise(self, first_level: int, second_level: int) -> float:
        """Return the height in m between two levels, whichever is the upper."""
        return abs(self.elevations[first_level] - self.elevations[second_level])

    @property
    def exits(self) -> list[str]:
        """The full names of the exits."""
        return [name for name, door in self.doors.items() if door.kind == "exit"]

    @cached_property
    def graph(self) -> "nx.MultiGraph":
        """Zones joined by doors and flight ends. Exits lead to the node `outside`.

        A lift's doors lead to the node `lift NAME`.

        Nodes carry `kind`, `level`, `area`, `polygon` and `stair`. Edges are keyed by the
        opening's name, and carry `kind`, `width` and `closed`.
        """
        import networkx as nx  # a plain run never needs it

        graph = nx.MultiGraph()
        blank = dict.fromkeys(("level", "area", "polygon", "stair"))
        graph.add_node(OUTSIDE, kind=OUTSIDE, **blank)
        graph.add_nodes_from((f"lift {name}" for name in self.lifts), kind="lift", **blank)
        for zone in self.zones.values():
            graph.add_node(
                zone.name,
                kind=zone.kind,
                level=shown(zone.level),
                area=zone.polygon.area,
                polygon=zone.polygon,
                stair=zone.stair and zone.stair.name,
            )
        for each in self.openings:
            near, far = [*(zone.name for zone in each.zones), each.beyond][:2]
            graph.add_edge(
                near, far, key=each.name, kind=each.kind, width=each.width, closed=each.closed
            )
        return graph

    @cached_property
    def floors(self) -> list[list[Zone]]:
        """The sets of rooms that doors join. A level has several if only a stair connects them."""
        beside: dict[Zone, list[Zone]] = {z: [] for z in self.zones.values() if not z.stair}
        for door in (*self.doors.values(), *self.row_ends):
            near, far = door.zones[0], door.zones[-1]
            if near in beside and far in beside:
                beside[near].append(far)
                beside[far].append(near)
        floors = []
        while beside:
            rooms, unvisited = [], [next(iter(beside))]
            while unvisited:
                if (room := unvisited.pop()) in beside:
                    rooms.append(room)
                    unvisited += beside.pop(room)
            floors.append(rooms)
        return floors
