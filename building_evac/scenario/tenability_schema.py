"""The keys under `tenability`: a fire model's results, and the limits to compare them with."""

from typing import Annotated, Literal

from pydantic import Field

from building_evac.scenario.level_keys import Level
from building_evac.scenario.limits import TIME
from building_evac.scenario.values import (
    Coordinate,
    Flag,
    Name,
    Names,
    Point,
    Spec,
    one_or_more,
    within,
)

Paths = Annotated[tuple[str, ...], one_or_more(str)]
Needed = Literal["smoke", "temperature", "gases"]
REFLECTING_SIGNS = 3.0  # visibility × extinction, for signs that reflect light; FDS's default
_OWN_KEYS = {"csv": {"sheet", "ignore"}, "cfast": {"rooms"}, "fds": {"level", "z", "origin"}}


class SourceSpec(Spec):
    """One source of fire results: a CSV table, CFAST files or an FDS run."""

    csv: str | None = None
    sheet: Name | None = None
    ignore: Names = ()
    cfast: Paths | None = None
    rooms: dict[str, Names] = Field(default_factory=dict)
    fds: str | None = None
    level: Level | None = None
    z: Coordinate | None = None
    origin: Point = (0.0, 0.0)
    visibility_factor: Annotated[float, within(1, 10)] = REFLECTING_SIGNS
    without: Annotated[tuple[Needed, ...], one_or_more(Needed)] = ()

    def check(self) -> None:
        """Raise ValueError unless there is one kind of source, with the keys that suit it."""
        self.require_one("csv", "cfast", "fds")
        for kind, keys in _OWN_KEYS.items():
            if getattr(self, kind) is None and (stray := keys & self.model_fields_set):
                raise ValueError(f"`{min(stray)}` is for `{kind}` results only. Drop it.")
        if self.fds and self.level is None:
            raise ValueError("needs the `level` that its slices lie on. Add that.")


class LimitsSpec(Spec):
    """What makes a place untenable. These are usual design values, not any one code's."""

    visibility: Annotated[float, within(0.1, 100, "m")] = 10.0
    temperature: Annotated[float, within(25, 500, "°C")] = 60.0
    radiation: Annotated[float, within(0.1, 100, "kW/m²")] = 2.5
    dose: Annotated[float, within(0.01, 10)] = 0.3
    share: Annotated[float, within(0.001, 1)] = 0.1  # of a zone's floor


class TenabilitySpec(Spec):
    """Fire results, and the dose laws and limits by which they are assessed."""

    sources: tuple[SourceSpec, ...] = Field(min_length=1)
    elsewhere: Literal["clear"] | None = None
    alarm_at: Annotated[float, within(-TIME, TIME, "s")] = 0.0
    height: Annotated[float, within(0.2, 5, "m")] = 2.0
    gas_dose: Literal["purser", "purser-fds", "iso-13571"] = "purser"
    heat_dose: Literal["purser", "iso-13571"] = "purser"
    clothed: Flag = False
    incapacitation: Annotated[float, within(0.01, 100)] = 1.0
    aversion: Annotated[float, within(0, 100, "m")] = 1.0
    frequency: Annotated[float, within(0, 1000, "fires a year")] | None = None
    limits: LimitsSpec = LimitsSpec()
