"""The typed parts of a result. Times are in s from the alarm, and flows in persons/s.

Each is a frozen dataclass, and also a dict with the same keys: `use.people == use["people"]`.
"""

from dataclasses import dataclass, fields
from typing import Any, Literal


@dataclass(frozen=True, eq=False, repr=False)
class Fields(dict[str, Any]):
    """A record whose fields can also be read by key, compared with a dict and written as JSON."""

    def __post_init__(self) -> None:
        self.update((each.name, getattr(self, each.name)) for each in fields(self))


@dataclass(frozen=True, eq=False, repr=False)
class ExitUse(Fields):
    """How many people passed, and when the first and the last did."""

    people: int
    first: float | None
    last: float | None


@dataclass(frozen=True, eq=False, repr=False)
class DoorUse(ExitUse):
    """A door's use. `waiting` is in person-seconds, and `peak_flow` is over its busier half."""

    width: float
    flow: float | None
    peak_flow: float | None
    capacity: float | None
    waiting: float


@dataclass(frozen=True, eq=False, repr=False)
class FloorTimes(Fields):
    """A level's `people` at the start, its `alarm`, and when its rooms were clear.

    `cleared` counts everyone but visitors who stay at their goal, and `own_cleared` only those who
    started on the level. Each is None if some were left.
    """

    people: int
    cleared: float | None
    alarm: float | None
    own_cleared: float | None


@dataclass(frozen=True, eq=False, repr=False)
class RoomUse(Fields):
    """The `people` who started in a room, and when it `cleared`: None if someone was left in it.

    `peak_density` is the most persons/m² that its whole floor held at once.
    """

    people: int
    cleared: float | None
    peak_density: float


@dataclass(frozen=True, eq=False, repr=False)
class GroupOutcome(Fields):
    """What became of some people.

    `safe_time` is when the last was out or sheltered, and `protected_time` when the last had
    reached a protected place. Each is None unless all did. `mean_distance` is in m.
    """

    people: int
    evacuated: int
    trapped: int
    incapacitated: int
    unfinished: int
    sheltered: int
    wheelchair_users: int
    safe_time: float | None
    protected_time: float | None
    mean_waiting: float | None
    mean_distance: float | None


@dataclass(frozen=True, eq=False, repr=False)
class StairUse(Fields):
    """A stair's use. The flows are those of its busiest flight, and the density of a storey."""

    people: int
    cleared: float | None
    width: float
    flow: float | None
    peak_flow: float | None
    capacity: float | None
    waiting: float
    peak_density: float
    level_of_service: str


@dataclass(frozen=True, eq=False, repr=False)
class LiftUse(Fields):
    """A lift's use: the mean `round_trip`, the end of the `last`, and how many `gave_up` on it."""

    people: int
    trips: int
    round_trip: float | None
    last: float | None
    gave_up: int
    waiting: float


@dataclass(frozen=True, eq=False, repr=False)
class Bottleneck(Fields):
    """A place, and the person-seconds of `waiting` that it caused from `start` to `end`."""

    name: str
    kind: str
    waiting: float
    start: float
    end: float


@dataclass(frozen=True, eq=False, repr=False)
class Ignition(Fields):
    """Where and when the built-in fire starts."""

    zone: str
    x: float
    y: float
    time: float


@dataclass(frozen=True, eq=False, repr=False)
class Doses(Fields):
    """The highest doses; and how many people reached the `limit`, or have an `unknown` dose."""

    gas: float | None
    heat: float | None
    limit: float
    over_limit: int
    unknown: int


Verdict = Literal["met", "met in part", "exceeded", "unknown", "unused"]
WORST_FIRST = ("exceeded", "unknown", "met in part", "met")  # of the zones that people use


@dataclass(frozen=True, eq=False, repr=False)
class ZoneTenability(Fields):
    """A zone's available safe egress time and its `cause`, against the time that was required."""

    aset: float | None
    cause: str | None
    rset: float | None
    margin: float | None
    verdict: Verdict
    data_ends: float


def as_plain(value: Any) -> Any:
    """Return a copy in which every record is an ordinary dict."""
    if isinstance(value, dict):
        return {key: as_plain(item) for key, item in value.items()}
    return [*map(as_plain, value)] if isinstance(value, list) else value
