"""Finds the value at which a design just meets a target time."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Unpack

from building_evac.errors import InputError
from building_evac.files import Summary
from building_evac.loading import Scenario
from building_evac.scenario import limits
from building_evac.scenario.probing import holds_a_length, holds_whole_numbers
from building_evac.scenario.uncertain_inputs import without_uncertain
from building_evac.scenario.values import check_number
from building_evac.studies.designs import ScenarioSource, as_scenario
from building_evac.studies.ranges import Number, in_one_unit, steps, with_unit
from building_evac.studies.response import PROBE_RUNS, Response, response_of
from building_evac.studies.runner import Runner, planned_draws
from building_evac.studies.settings import Options, Purpose, Settings
from building_evac.studies.statistics import FIRST_CHECKPOINT, describe
from building_evac.studies.study import Study
from building_evac.studies.sweeping import varied
from building_evac.studies.variant import Variant
from building_evac.uncertainty import check_draws

_LENGTH_STEP = 0.05  # m
_PROBES = 7  # values, spread over the range
_MOST_STEPS = 1_000_000


def size(
    source: ScenarioSource,
    *,
    vary: str,
    low: Number | str,
    high: Number | str,
    target: float | str,
    step: Number | str | None = None,
    **options: Unpack[Options],
) -> Study:
    """Find the smallest width, or the largest head count, that meets a target time.

    A few runs across the range show which way the value helps. The answer is the first value that
    meets the target, going from the slow end of the range to the quick one.

    Args:
        source: A scenario, or a path or dict that `load` takes.
        vary: The dotted path of the number to search over, as in "stairs.A.width".
        low: The smallest value to try. It, `high`, `step` and `target` may carry a unit.
        high: The largest value to try.
        target: The time, in s, that the 95th percentile of the runs must not exceed.
        step: The spacing of the values. By default 1 for a whole number, 0.05 m for a length,
            and otherwise a power of ten that gives 20 to 200 steps.
        options: As for `run_many`, but `runs` is 100 by default.

    Returns:
        A `Study` whose `value` is the answer, or None if no value in the range meets the target.
        Its `statistics` come from fresh seeds that played no part in the search. Its `trend`
        says whether the time "rises" or "falls" with the value, or is "flat", and `monotonic`
        is False if it does both.

    Example:
        A door passes 1.3 persons/s for each metre of its width less 0.3 m. So 20 people need
        about 31 s at 0.8 m, and 17 s at 1.2 m.

        >>> import building_evac as be
        >>> room = {"name": "hall", "rect": [0, 0, 6, 4]}
        >>> door = {"name": "out", "at": [6, 2], "width": 0.8, "exit": True}
        >>> building = {
        ...     "floors": [{"levels": 0, "rooms": [room], "doors": [door]}],
        ...     "people": [{"in": "hall", "count": 20}],
        ... }
        >>> width = "floors.0.doors.out.width"
        >>> be.size(building, vary=width, low=0.8, high=1.6, step=0.4, target=25, runs=5).value
        1.2
    """
    options.setdefault("runs", FIRST_CHECKPOINT)
    settings, scenario = Settings(**options), as_scenario(source)
    try:
        target = check_number(target, low=0.05, high=limits.TIME, unit="s")
    except ValueError as error:
        raise InputError(f"target: {error}") from None
    (first, last, *given), unit = in_one_unit([low, high, *([] if step is None else [step])])
    values = _values(first, last, given[0] if given else _usual_step(scenario, vary, first, last))
    probed = sorted({round(n * (len(values) - 1) / (_PROBES - 1)) for n in range(_PROBES)})
    probes = [varied(scenario, {vary: with_unit(values[index], unit)}) for index in probed]
    check_draws(probes[0].scenario, planned_draws(probes[0].scenario, settings, Purpose.SEARCH))
    with Runner(settings) as runner:
        runner.extend(probes, PROBE_RUNS, Purpose.SEARCH)
        response = response_of(probes)
        has_more_people = probes[-1].people > probes[0].people
        if response.trend == "rises" or (response.trend == "flat" and has_more_people):
            values, probed = values[::-1], [len(values) - 1 - index for index in probed[::-1]]
        search = _ValueSearch(scenario, vary, target, runner)
        answer = search.first_to_meet(values, probed[-1:] if response.is_monotonic else probed)
    findings: Summary = {
        "value": answer.values[vary] if answer else None,
        "statistics": answer.statistics if answer else describe([]),
        "vary": vary,
        "target": target,
        "trend": response.trend,
        "monotonic": response.is_monotonic,
        "probes": [{"value": each.values[vary], "mean": _mean_if_safe(each)} for each in probes],
    }
    cautions = [*_remarks_on_response(response, vary, findings["probes"])]
    if answer:
        cautions += _cautions(answer, vary, values[0])
        cautions += _narrow_margin(answer, search.tried, vary, target)
    else:
        best = min(search.tried, key=lambda each: _mean_if_safe(each) or math.inf)
        cautions.append(_limiting_factor(best, target))
    return Study("size", scenario.name, search.tried, settings, findings, cautions)


def _usual_step(scenario: Scenario, path: str, low: Number, high: Number) -> Number | None:
    """Return the step that suits the kind of value, which the file's schema knows."""
    document, middle = without_uncertain(scenario.document), (low + high) / 2
    if not math.isfinite(middle):
        return None
    if holds_whole_numbers(document, path, near=middle):
        return 1
    return _LENGTH_STEP if holds_a_length(document, path, near=middle) else None


def _mean_if_safe(variant: Variant) -> float | None:
    return float(variant.statistics["mean"]) if variant.has_all_outputs else None


def _remarks_on_response(response: Response, vary: str, probes: Sequence[Summary]) -> Iterator[str]:
    if not response.is_monotonic:
        means = "; ".join(
            f"{each['value']:g} gives "
            + ("no time" if each["mean"] is None else f"{each['mean']:,.0f} s")
            for each in probes
        )
        yield (
            f"The time is not monotonic in {vary}: {means}. So values on either side of an answer "
            "may miss the target, and others may meet it. Run a sweep to see them all."
        )
    elif response.trend == "flat" and len(probes) > 1:
        yield f"{vary} makes no clear difference over this range, in {PROBE_RUNS} runs at each end."


def _cautions(answer: Variant, vary: str, slowest: Number) -> Iterator[str]:
    if answer.statistics["p95_ci95"][1] is None:
        yield (
            f"{answer.runs} runs cannot bound a 95th percentile, so this answer is provisional. "
            f"Use {FIRST_CHECKPOINT} or more."
        )
    if answer.values[vary] == slowest:
        yield f"{slowest:g} is the end of the range, so a value beyond it may meet the target too."


def _narrow_margin(
    answer: Variant, tried: Sequence[Variant], vary: str, target: float
) -> Iterator[str]:
    """Warn if the answer's 95th percentile may lie past the target, and name a surer value."""
    value, upper_end = answer.values[vary], answer.statistics["p95_ci95"][1]
    if upper_end is None or upper_end <= target:
        return
    sure = [
        each.values[vary]
        for each in tried
        if each.findings["meets"] and each.values[vary] != value
        if (each.statistics["p95_ci95"][1] or math.inf) <= target
    ]
    remedy = "Make more runs, or go a step further."
    if sure:
        nearest = min(sure, key=lambda each: abs(each - value))
        remedy = f"Make more runs, or take {nearest:g}, whose whole interval meets the target."
    yield (
        f"{value:g} meets the target so narrowly that these runs cannot be sure of it: its 95th "
        f"percentile may be as long as {math.ceil(upper_end):,} s. {remedy}"
    )


def _limiting_factor(best: Variant, target: float) -> str:
    """Return a sentence on why even the best value in the range misses the target."""
    summary = best.summary()
    walking = (summary["hand_calculation"] or {}).get("walking", 0)
    queues = summary["bottlenecks"]
    if not best.has_all_outputs:
        return f"With {best.name}, people are left inside."
    if not queues and best.measure != "time":
        return f"With {best.name} there is no queue of note, so delays and the walk set the time."
    if (walking > target and best.measure == "time") or not queues:
        return f"With no queue at all, late starters and the walk take about {walking:,.0f} s."
    worst = max(queues, key=lambda name: queues[name]["waiting"] * queues[name]["runs"])
    return f"With {best.name}, the longest queues are at {worst}."


def _values(low: Number, high: Number, step: Number | None) -> list[Number]:
    if step is None:
        span = high - low if 0 < high - low < math.inf else 1
        step = 10 ** math.floor(math.log10(span / 20))
    values = steps(low, high, step, most=_MOST_STEPS)
    return values if values[-1] == high else [*values, high]


class _ValueSearch:
    def __init__(self, scenario: Scenario, path: str, target: float, runner: Runner) -> None:
        self._scenario, self._path, self._target, self._runner = scenario, path, target, runner
        self.tried: list[Variant] = []

    def first_to_meet(self, values: list[Number], trials: Sequence[int]) -> Variant | None:
        """Return the variant of the first value that meets the target, or None.

        `values` run from the slow end to the quick one. The search looks for the first index in
        `trials` that meets the target, and then between that and the trial before it.
        """
        for start, end in zip([-1, *trials], trials, strict=False):
            stretch = values[start + 1 : end + 1]
            if self._meets(stretch[-1], Purpose.SEARCH) and (answer := self._bisect(stretch)):
                return answer
        return None

    def _bisect(self, values: list[Number]) -> Variant | None:
        """Bisection finds a candidate. If fresh seeds do not confirm it, later values are tried."""
        first = bisect_left(values[:-1], True, key=lambda v: self._meets(v, Purpose.SEARCH))
        attempt = 0
        while not self._meets(values[first], Purpose.CONFIRM + attempt):
            if first == len(values) - 1:
                return None
            first, attempt = min(first + 2**attempt, len(values) - 1), attempt + 1
        return self.tried[-1]

    def _meets(self, value: Number, purpose: int) -> bool:
        variant = varied(self._scenario, {self._path: value})
        self.tried.append(variant)
        settings = self._runner.settings
        # If this many runs all miss, so does the 95th percentile, whatever the others do.
        runs = FIRST_CHECKPOINT if settings.runs == "auto" else settings.runs
        self._runner.extend([variant], runs - math.floor(0.95 * (runs - 1)), purpose)
        if any(time <= self._target for time in variant.outputs):
            self._runner.complete([variant], purpose)
        meets = variant.has_all_outputs and variant.statistics["p95"] <= self._target
        variant.findings = {"meets": meets, "fresh_seeds": purpose >= Purpose.CONFIRM}
        return bool(meets)
