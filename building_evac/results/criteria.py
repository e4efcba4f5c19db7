"""Checks one run against the file's acceptance criteria."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from building_evac.results.records import Fields
from building_evac.results.study_measures import measures_of
from building_evac.scenario.project_schema import CriterionSpec

if TYPE_CHECKING:
    from building_evac.results.result import Result


class Bounds(NamedTuple):
    """What a run shows of a figure. The two are equal if it shows the figure itself."""

    low: float
    high: float

    @property
    def value(self) -> float | None:
        """The figure, if it is known."""
        return self.low if self.low == self.high and math.isfinite(self.low) else None

    def meets(self, criterion: CriterionSpec) -> bool | None:
        """Tell whether the figure keeps to the limit; None if it may lie on either side."""
        ends = [
            end >= criterion.limit if criterion.is_least else end <= criterion.limit for end in self
        ]
        return ends[0] if ends[0] == ends[1] else None


@dataclass(frozen=True, eq=False, repr=False)
class CriterionVerdict(Fields):
    """A criterion, the `value` that a run gave, and whether it is `met`: None if we cannot tell."""

    name: str | None
    measure: str
    limit: float
    value: float | None
    met: bool | None
    note: str


def bounds_of(result: "Result") -> dict[str, Bounds]:
    """Return what the run shows of each figure that a criterion may name.

    No time counts while anyone is trapped or overcome, however soon the others got out.
    """
    found = {}
    for measure, value in measures_of(result).items():
        if result.trapped or result.incapacitated or (value is None and not result.unfinished):
            found[measure] = Bounds(math.inf, math.inf)
        elif value is None:
            so_far = result.mean_waiting if measure == "waiting" else result.end_time
            found[measure] = Bounds(so_far, math.inf)
        else:
            found[measure] = Bounds(value, value)
    return {**found, "margin": _margin(result), "dose": _dose(result)}


def _margin(result: "Result") -> Bounds:
    """Return the least margin of all the zones that were used."""
    zones = [zone for zone in result.tenability.values() if zone.verdict != "unused"]
    each = []
    for zone in zones:
        if zone.margin is not None:
            low = high = zone.margin
        elif zone.verdict == "exceeded":
            low = high = -math.inf
        elif zone.verdict == "unknown":
            low, high = -math.inf, math.inf
        else:  # it is still tenable when the data end
            low, high = round(zone.data_ends - (zone.rset or 0), 1), math.inf
        each.append((-math.inf if zone.verdict == "met in part" else low, high))
    lows, highs = zip(*each or [(-math.inf, math.inf)], strict=True)
    return Bounds(min(lows), min(highs))


def _dose(result: "Result") -> Bounds:
    if not (doses := result.doses):
        return Bounds(0, math.inf)
    if result.incapacitated:  # their doses stopped growing where they fell
        return Bounds(math.inf, math.inf)
    highest = max(doses.gas or 0.0, doses.heat or 0.0)
    return Bounds(highest, math.inf if doses.unknown or result.safe_time is None else highest)


def verdicts_of(result: "Result") -> list[CriterionVerdict]:
    """Return the verdict of this run on each of the file's criteria."""
    if not (criteria := result.scenario.spec.criteria):
        return []
    bounds = bounds_of(result)
    return [_verdict(each, bounds[each.measure], result) for each in criteria]


def _verdict(criterion: CriterionSpec, bounds: Bounds, result: "Result") -> CriterionVerdict:
    met, note = bounds.meets(criterion), _why_no_value(criterion.measure, bounds, result)
    if met and result.draws:
        met, note = None, "This one draw of the uncertain inputs keeps to it. Make many runs."
    named = criterion.model_dump(include={"name", "measure", "limit"})
    return CriterionVerdict(**named, value=bounds.value, met=met, note=note)


def _why_no_value(measure: str, bounds: Bounds, result: "Result") -> str:
    if bounds.value is not None:
        return ""
    if measure == "margin":
        if bounds.high == -math.inf:
            return "A zone became untenable and was never cleared."
        if math.isfinite(bounds.low):
            return f"It is at least {bounds.low:,.0f} s; the fire data end too soon to say more."
        most = f"It is at most {bounds.high:,.0f} s. " * math.isfinite(bounds.high)
        return f"{most}The fire data lack a quantity, or do not cover the evacuation."
    if result.incapacitated or result.trapped:
        return "People were trapped or overcome."
    if result.unfinished:
        return "The time limit ended the run."
    if measure == "dose":
        return "The fire data do not give everyone's dose."
    return "People sheltered inside. To count them as out, set model.count_sheltered."
