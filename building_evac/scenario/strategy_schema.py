"""The keys for evacuation strategies: alarms by floor, lifts, refuges and helpers."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, model_validator

from building_evac.scenario import limits
from building_evac.scenario.level_keys import Level, Levels, ground_by_default
from building_evac.scenario.values import (
    Count,
    Flag,
    Name,
    Names,
    Point,
    Seconds,
    Spec,
    or_a_switch,
    within,
)

WalkingSpeed = Annotated[float, within(limits.SLOWEST, limits.FASTEST, "m/s")]
ShortTime = Annotated[float, within(0, 600, "s")]


class AlarmSpec(Spec):
    """An alarm for some levels. It sounds `wait` seconds after the first of its triggers."""

    levels: Levels
    time: Seconds | None = None
    cleared: Levels | None = None
    smoke: Annotated[Levels | None, or_a_switch()] = None
    wait: Seconds = 0.0
    stay: Flag = False

    @model_validator(mode="before")
    @classmethod
    def _own_smoke(cls, given: Any) -> Any:
        """Expand `smoke: true` to the alarm's own levels."""
        if isinstance(given, dict) and isinstance(given.get("smoke"), bool):
            return {**given, "smoke": given.get("levels") if given["smoke"] else None}
        return given

    def check(self) -> None:
        """Raise ValueError unless there is either a trigger or `stay`, but not both."""
        has_trigger = self.time is not None or bool(self.cleared or self.smoke)
        if has_trigger == self.stay:
            raise ValueError("needs either `stay: true`, or some of `time`, `cleared` and `smoke`.")


class PhasedSpec(Spec):
    """Phased evacuation: the fire floor and its neighbours, then floors above, then below."""

    fire_floor: Level
    above: Annotated[int, within(0, 100)] = 1
    below: Annotated[int, within(0, 100)] = 1
    floors: Annotated[int, within(1, 2000)] = 2
    every: Seconds | None = None
    others: Literal["follow", "stay"] = "follow"


class LiftSpec(Spec):
    """A bank of evacuation lifts. The default times are Klote's, from memory and unchecked."""

    name: Name
    levels: Levels
    discharge: Level = ground_by_default()
    at: Point
    width: Annotated[float, within(0.4, 20, "m")] = 1.1
    cars: Annotated[int, within(1, 50)] = 1
    capacity: Annotated[int, within(1, 200, "people")] = 12
    wheelchair_places: Annotated[int, within(1, 200)] = 4
    speed: Annotated[float, within(0.1, 25, "m/s")] = 2.5
    acceleration: Annotated[float, within(0.1, 5, "m/s²")] = 1.0
    door_time: ShortTime = 5.0
    first_two_time: ShortTime = 4.0
    load_time: ShortTime = 1.0
    unload_time: ShortTime = 0.6
    inefficiency: Annotated[float, within(0, 2)] = 0.1
    service: Literal["top-down", "shuttle"] = "top-down"
    riders: Names = ("everyone",)
    start: Seconds = 0.0

    def door_on(self, level: int) -> str:
        """Return the full name of its door on this level."""
        return f"{level}/{self.name}"

    @property
    def landings(self) -> tuple[int, ...]:
        """The levels at which people board."""
        return tuple(level for level in self.levels if level != self.discharge)

    @property
    def takes_wheelchairs(self) -> bool:
        """Whether a wheelchair fits in a car."""
        return self.wheelchair_places <= self.capacity

    def check(self) -> None:
        """Raise ValueError if the lift serves no level but its discharge level."""
        if not self.landings:
            raise ValueError(f"serves only level {self.discharge}, its `discharge`. Add `levels`.")


class RefugeSpec(Spec):
    """A refuge, in which up to `capacity` people can shelter."""

    capacity: Count


class HelpersSpec(Spec):
    """Teams that carry people out. The defaults are assumptions, not measurements."""

    team: Annotated[int, within(1, 8, "people")] = 2
    preparation: Seconds = 60.0
    speed: WalkingSpeed = 1.0
    speed_down: WalkingSpeed = 0.5
    speed_up: WalkingSpeed = 0.25


class GoalSpec(Spec):
    """A room that people go to, and how many seconds they stay there."""

    room: Name
    stay: Seconds | None = None


def _goal(value: Any) -> Any:
    return value if isinstance(value, dict) else {"room": value}


def _switch(value: Any) -> Any:
    return {} if value is True else None if value is False else value


Goal = Annotated[GoalSpec, BeforeValidator(_goal, GoalSpec | str)]
Helpers = Annotated[HelpersSpec | None, BeforeValidator(_switch, HelpersSpec | bool)]
