"""A floor plan as the readers return it: in metres, but not yet checked to fit together."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.shapes import Floats, left_of, point_text
from building_evac.importers.notes import Notes
from building_evac.scenario.units import SIZES

METRES_IN = {unit: float(SIZES["m"][unit]) for unit in ("m", "cm", "mm", "in", "ft")}
USUAL_STOREY = 3.5  # m, where a plan gives no heights
USUAL_RISER, USUAL_TREAD = 0.175, 0.28  # m, where it gives no steps
LARGEST_IN_DEGREES = 0.02  # a room that spans more is not drawn in degrees
ASSUMED_DOOR = "assumed door"
_LONGEST_NAME = 60
Access = Literal["public", "service", "barred"]


@dataclass(frozen=True)
class ReaderOptions:
    """The user's options for a reader. Each of `layers` is (role, name pattern, level or None)."""

    units: str | None = None
    layers: tuple[tuple[str, str, int | None], ...] = ()


@dataclass(eq=False)
class PlanRoom:
    """A room as it is drawn.

    Attributes:
        use: Text from the plan, from which the room's use is inferred.
        people: The number of occupants, if the plan gives it.
    """

    name: str
    polygon: Geometry
    use: str = ""
    obstacles: list[Geometry] = field(default_factory=list)
    people: int | None = None


@dataclass(eq=False)
class Doorway:
    """A door or opening as it is drawn.

    Attributes:
        along: The unit vector along its wall.
        kind: A door may turn out to be an exit; an opening, or a guess, never does. An exit is
            on its room's wall already, and `across` points into that room.
        outside: If it leads outside, whether it is a way out for everyone, for staff and
            vehicles, or for nobody.
    """

    name: str
    middle: Floats
    along: Floats
    width: float
    kind: Literal["exit", "door", "opening", "guess"] = "door"
    outside: Access = "public"

    @property
    def across(self) -> Floats:
        """The unit vector across its wall, to the left of `along`."""
        return left_of(self.along)

    def strip(self, start: float, end: float, margin: float = 0.0) -> Geometry:
        """Return a rectangle as wide as the doorway, from `start` to `end` m across its wall.

        `margin` widens it on each side.
        """
        half = self.along * (self.width / 2 + margin)
        near, far = self.middle + start * self.across, self.middle + end * self.across
        return shapely.Polygon([near - half, near + half, far + half, far - half])


class ExitMark(NamedTuple):
    """An exit that is marked by a point, and has yet to be placed on a wall."""

    name: str
    at: Floats
    width: float
    may_stand_free: bool = False
    is_from_user: bool = False
    outside: Access = "public"


class PlanLift(NamedTuple):
    """A lift: the levels that it serves, and the places where its door may be, likeliest first."""

    name: str
    levels: list[int]
    doors: list[Doorway]


@dataclass
class PlanFloor:
    """One level of a plan.

    Attributes:
        wells: Areas that hold a stair whose flights are not given.
        starts: Areas in which people start, with their number if it is given.
    """

    name: str
    height: float | None = None
    rooms: list[PlanRoom] = field(default_factory=list)
    doorways: list[Doorway] = field(default_factory=list)
    exits: list[ExitMark] = field(default_factory=list)
    obstacles: list[Geometry] = field(default_factory=list)
    wells: list[Geometry] = field(default_factory=list)
    starts: list[tuple[Geometry, int | None]] = field(default_factory=list)


@dataclass
class Plan:
    """A building's floors and stairs, as read from its plan files.

    Attributes:
        floors: By level; 0 is the ground.
        stairs: As in a building file.
        to_metres: Converts the plan's own coordinates, which a user's points may also be in.
    """

    floors: dict[int, PlanFloor] = field(default_factory=dict)
    stairs: list[dict[str, Any]] = field(default_factory=list)
    lifts: list[PlanLift] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)
    to_metres: Callable[[Floats], Floats] = np.asarray
    is_geographic: bool = False

    def height(self, level: int) -> float:
        """Return the level's storey height in m, or a usual one if the plan gives none."""
        return self.floors[level].height or USUAL_STOREY


def clean_name(text: object, fallback: str) -> str:
    """Return the text as one short printable line, or `fallback` if that is empty."""
    composed = unicodedata.normalize("NFC", str(text or ""))  # as a building file is read
    words = "".join(c if c.isprintable() else " " for c in composed).split()
    return " ".join(words)[:_LONGEST_NAME].strip() or fallback


def unique(name: str, taken: set[str]) -> str:
    """Return the name, numbered if need be, and add it to those taken."""
    chosen, number = name, 1
    while chosen in taken:
        chosen = f"{name} ({(number := number + 1)})"
    taken.add(chosen)
    return chosen


def located_name(level: int, name: str, at: Any) -> str:
    """Return an item's level, name and position, as text for a message."""
    return f"{level}/{name} at {point_text(np.round(at, 1))}"
