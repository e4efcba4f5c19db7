"""The keys that a report needs and a run does not: the project, its criteria and its use."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from building_evac.scenario import limits
from building_evac.scenario.values import Flag, Name, Names, Spec, check_name, check_number, within

TimeMeasure = Literal["time", "t95", "t50", "protected", "waiting"]
Use = Literal[
    "office", "shop", "assembly", "school", "institutional", "hotel", "bedroom", "flats",
    "industrial", "storage", "high-hazard",
]  # fmt: skip
OccupancyGroup = Literal[
    "A", "B", "E", "F-1", "F-2", "H-1", "H-2", "H-3", "H-4", "H-5", "I-1", "I-2", "I-3", "I-4",
    "M", "R-1", "R-2", "S-1", "S-2", "U",
]  # fmt: skip


def _text(value: Any) -> str:
    if isinstance(value, float):  # YAML has already turned 1.10 into 1.1
        raise ValueError(f"{value} reads as a number, which may lose digits. Put it in quotes.")
    return check_name(str(value) if isinstance(value, date) else value)


Text = Annotated[str, BeforeValidator(_text, str | int)]


class ProjectSpec(Spec):
    """What stands at the head of a report."""

    name: Text | None = None
    number: Text | None = None
    client: Text | None = None
    author: Text | None = None
    checker: Text | None = None
    revision: Text | None = None
    date: Text | None = None


class CriterionSpec(Spec):
    """An acceptance criterion. The `limit` is the least for `margin`, and otherwise the most.

    Of many runs, at least the `share` must keep to it.
    """

    name: Name | None = None
    measure: Literal[TimeMeasure, "margin", "dose"] = "time"
    limit: Annotated[float, within(0, limits.TIME, "s")]
    share: Annotated[float, within(0.01, 1)] = 0.95

    @property
    def is_least(self) -> bool:
        """Whether the figure must be at least the limit, and not at most."""
        return self.measure == "margin"

    @model_validator(mode="before")
    @classmethod
    def _a_dose_has_no_unit(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("measure") == "dose" and "limit" in given:
            check_number(given["limit"], low=0, high=10)
        return given


class CodesSpec(Spec):
    """What the prescriptive codes need to know, and no plan shows."""

    use: Literal[Use, OccupancyGroup] | None = None
    rooms: dict[Name, Literal[Use, OccupancyGroup]] = Field(default_factory=dict)
    sprinklers: Flag | None = None
    voice_alarm: Flag | None = None
    lobbies: Flag | None = None
    fire_service_stair: Flag | None = None
    evacuation: Literal["simultaneous", "phased"] | None = None
    firefighting_stairs: Names = ()
