"""What a report assumes of the people: who they are, how fast they walk and when they set off."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.errors import listed
from building_evac.people.delays import PRESETS
from building_evac.people.groups import ResolvedGroup
from building_evac.people.profiles import WHEELCHAIR
from building_evac.report.blocks import TextTable, clock
from building_evac.results.result import Result
from building_evac.scenario.quantities import Quantity
from building_evac.scenario.storeys import levels_text

_MOST_ROOMS = 6


def schedules(result: Result) -> dict[str, TextTable]:
    """Return the schedules by title. Figures are of this run's people, with any factors applied."""
    population, model = result.history.population, result.scenario.spec.model
    profiles = np.array(population.profile)
    occupants, speeds, delays = [], [], []
    for number, group in enumerate(population.groups):
        if not (own := population.group == number).any():
            continue
        name, spec = group_title(group), group.spec
        kinds = Counter(profiles[own].tolist()).most_common()
        mix = ", ".join(f"{people:,} {kind}" for kind, people in kinds)
        basis = _basis(group, population.arrival[own])
        occupants.append((name, _places(group), basis, f"{own.sum():,}", mix))
        on_stairs = population.speeds[own & (profiles != WHEELCHAIR)]
        speeds.append(
            (
                name,
                _stated_speeds(group) + _factor(model.speed_factor),
                *(
                    _mean_and_range(each, ".2f")
                    for each in (population.speeds[own, 0], *on_stairs.T[1:3])
                ),
            )
        )
        times = np.percentile(population.delay[own], [0, 50, 100])
        stated = quantity_text(spec.delay, "s") + _factor(model.delay_factor)
        delays.append((name, stated, *(f"{time:,.0f}" for time in times)))
    occupants.append(("All", "", "", f"{result.people:,}", ""))
    return {
        "Occupants": TextTable(("Group", "Where", "As stated", "People", "Profiles"), occupants),
        "Free walking speeds, as mean and range": TextTable(
            ("Group", "As stated", "Flat, m/s", "Down a stair, m/s", "Up a stair, m/s"), speeds
        ),
        "Pre-movement times, from each floor's alarm": TextTable(
            ("Group", "As stated", "First, s", "Median, s", "Last, s"), delays
        ),
        "Uncertain inputs": _uncertain_inputs(result),
    }


def _uncertain_inputs(result: Result) -> TextTable:
    stated = (result.scenario.drawn_from or result.scenario).document.data.get("uncertain") or {}
    rows = [
        (path, _as_written(stated.get(path)), _as_written(value))
        for path, value in result.draws.items()
    ]
    return TextTable(("Input", "As stated", "In this run"), rows)


def _as_written(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key} {_as_written(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_as_written, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def group_title(group: ResolvedGroup) -> str:
    """Return a group's name, or else its place in the file."""
    return group.spec.name or f"group {group.name}"


def quantity_text(quantity: Quantity, unit: str = "") -> str:
    """Return a value or a distribution in words.

    >>> quantity_text(Quantity(uniform=(30, 90)), "s")
    'uniform, 30 to 90 s'
    """
    unit = f" {unit}".rstrip()
    if quantity.preset:
        behind, offset = PRESETS[quantity.preset]
        return f"{quantity.preset}: {quantity_text(behind, 's')}" + f", plus {offset:g} s" * bool(
            offset
        )
    if quantity.uniform:
        return "uniform, {:g} to {:g}".format(*quantity.uniform) + unit
    for form in ("normal", "lognormal", "weibull"):
        if given := getattr(quantity, form):
            values = given.model_dump(exclude_none=True)
            keys = sorted(values, key=lambda key: key in ("min", "max"))
            words = (f"{key} {round(values[key], 2):g}{unit * (key != 'shape')}" for key in keys)
            return ", ".join([form.replace("weibull", "Weibull"), *words])
    return f"{quantity.fixed:g}{unit}"


def _stated_speeds(group: ResolvedGroup) -> str:
    spec = group.spec
    others = {"down": spec.speed_down, "up": spec.speed_up, "on a ramp": spec.speed_ramp}
    return "; ".join(
        [
            quantity_text(spec.speed, "m/s") if spec.speed else "by profile",
            *(f"{way} {quantity_text(speed, 'm/s')}" for way, speed in others.items() if speed),
        ]
    )


def _factor(factor: float) -> str:
    return "" if factor == 1 else f", times {factor:.3g}"


def _mean_and_range(values: Floats, form: str) -> str | None:
    if not len(values):
        return None
    low, mean, high = (format(each, form) for each in (values.min(), values.mean(), values.max()))
    return mean if low == high else f"{mean} ({low} to {high})"


def _places(group: ResolvedGroup) -> str:
    zones = [batch.zone.whole for batch in group.batches]
    names = list(dict.fromkeys(zone.short_name for zone in zones))
    return f"{listed(names, _MOST_ROOMS)}; {levels_text({zone.level for zone in zones})}"


def _basis(group: ResolvedGroup, arrivals: Floats) -> str:
    return "; ".join(_basis_parts(group, arrivals))


def _basis_parts(group: ResolvedGroup, arrivals: Floats) -> Iterator[str]:
    spec, place = group.spec, "block of seats" if group.spec.seats else "room"
    count = spec.count
    if spec.arrivals:
        first, last = clock(arrivals.min()), clock(arrivals.max())
        yield f"arrive at {first}" if first == last else f"arrive from {first} to {last}"
    elif spec.density is not None:
        yield f"{spec.density:.3g} persons/m²"
    elif count is None:
        yield "every seat" if spec.seats else "1 at a point"
    else:
        yield f"{quantity_text(count) if isinstance(count, Quantity) else count} in each {place}"
    if spec.party_size > 1:
        yield f"in parties of {spec.party_size}"
