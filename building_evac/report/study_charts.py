"""The charts of a study. Each draws on the axes it is given, from the study's summary."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from building_evac.files import Summary
from building_evac.report.code_widths import draw_code_widths
from building_evac.report.floors import draw_outline, name_levels
from building_evac.report.rounding import supported
from building_evac.report.style import BLUE, GREEN, GREY, INK, RED, colour, label, literal, numbers
from building_evac.report.uncertainty_charts import charts_of_uncertainty
from building_evac.results.study_measures import MEASURES
from building_evac.studies.study import Study
from building_evac.studies.variant import Variant

StudyChart = Callable[[Axes, Study], None]

_MOST_LINES = 7


def _variants(study: Study) -> list[Summary]:
    return list(study.summary()["variants"])


def _measure(study: Study) -> str:
    return f"{MEASURES[study.measure].title}, s"


def time_histogram(axes: Axes, study: Study) -> None:
    """Draw a histogram of the runs' values, with their mean and 95th percentile."""
    variant = study.variants[0]
    times = np.array(variant.outputs)
    axes.hist(times[np.isfinite(times)], bins="sqrt", color=BLUE, edgecolor="white")
    for key, name, dashes in (("mean", "mean", "-"), ("p95", "95th percentile", "--")):
        if (time := variant.statistics[key]) is not None:
            shown = supported(time, variant.statistics["ci95" if key == "mean" else "p95_ci95"])
            axes.axvline(time, color=INK, ls=dashes, label=f"{name}, {shown} s")
    axes.margins(y=0.3)
    label(axes, f"{variant.complete_runs} of {variant.runs} runs emptied", _measure(study), "Runs")


def curves(axes: Axes, study: Study) -> None:
    """Draw each design's median evacuation curve, in a band that holds 90% of its runs."""
    in_shares = any(each.people_vary for each in study.variants)
    for number, variant in enumerate(_variants(study)[:_MOST_LINES]):
        curve = variant["curve"]
        people = numbers(curve["share"]) * (100 if in_shares else variant["people"])
        band = numbers(curve["p5"]), numbers(curve["p95"])
        axes.fill_betweenx(people, *band, color=colour(number), alpha=0.25, lw=0)
        axes.plot(
            numbers(curve["p50"]), people, color=colour(number), label=literal(variant["name"])
        )
    axes.set(xlim=0, ylim=0)
    designs = len(study.variants)
    some = f"\nThe first {_MOST_LINES} of {designs} designs" * (designs > _MOST_LINES)
    label(
        axes,
        f"People out: median, and 90% of runs{some}",
        "Time, s",
        "People, %" if in_shares else "People",
    )


def _series(study: Study) -> tuple[str, dict[str, list[tuple[Any, Summary]]]]:
    """Group a sweep's variants into lines along its first path."""
    path, lines = next(iter(study.variants[0].values)), defaultdict(list)
    numeric = all(isinstance(each.values[path], int | float) for each in study.variants)
    for variant in _variants(study):
        others = ", ".join(f"{k}={v}" for k, v in variant["values"].items() if k != path)
        value = variant["values"][path]
        lines[literal(others)].append((value if numeric else literal(value), variant))
    if numeric:
        for line in lines.values():
            line.sort(key=lambda point: point[0])
    return literal(path), lines


def _mark_incomplete(axes: Axes, points: list[tuple[Any, Summary]]) -> None:
    if missed := [x for x, each in points if each["complete_runs"] < each["runs"]]:
        along_top: dict[str, Any] = {
            "transform": axes.get_xaxis_transform(),
            "label": "people left inside",
        }
        axes.plot(missed, [0.98] * len(missed), "X", color=RED, **along_top)


def against_value(axes: Axes, study: Study) -> None:
    """Draw evacuation time against the swept value, beside the hand calculation."""
    path, lines = _series(study)
    for number, (name, points) in enumerate(lines.items()):
        x = [value for value, _ in points]
        low, mean, high = (
            numbers([each["statistics"][key] for _, each in points])
            for key in ("min", "mean", "p95")
        )
        hand = numbers([(each["hand_calculation"] or {}).get("time") for _, each in points])
        axes.fill_between(x, low, high, color=colour(number), alpha=0.25, lw=0)
        axes.plot(x, mean, "o-", color=colour(number), ms=4, label=name or "simulated mean")
        hand_label = "SFPE hand calculation" if number == 0 else None
        if study.measure == "time":
            axes.plot(x, hand, ":", color=colour(number) if name else INK, label=hand_label)
    _mark_incomplete(axes, [point for points in lines.values() for point in points])
    draw_code_widths(axes, study.summary())
    axes.set_ylim(0)
    label(axes, "Time, from the quickest run to the 95th percentile", path, _measure(study))


def _stair_measure(axes: Axes, study: Study, key: str, dashes: str = "o-") -> str:
    path, lines = _series(study)
    stairs = list(_variants(study)[0]["stairs"])
    pairs = [(name, stair) for name in lines for stair in stairs][:_MOST_LINES]
    for number, (name, stair) in enumerate(pairs):
        values = numbers([each["stairs"].get(stair, {}).get(key) for _, each in lines[name]])
        shown = f"stair {literal(stair)} {name}" if "o" in dashes else None
        x = [value for value, _ in lines[name]]
        axes.plot(x, values, dashes, color=colour(number), ms=4, label=shown)
    axes.set_ylim(0, 1.1 * max(axes.dataLim.y1, 0.1))
    return path


def stair_flow(axes: Axes, study: Study) -> None:
    """Draw each stair's sustained flow and capacity against the swept value."""
    _stair_measure(axes, study, "capacity", ":")
    path = _stair_measure(axes, study, "peak_flow")
    label(axes, "Sustained stair flow, and capacity (dotted)", path, "Persons/s")


def stair_density(axes: Axes, study: Study) -> None:
    """Draw each stair's peak density against the swept value."""
    path = _stair_measure(axes, study, "peak_density")
    label(axes, "Peak density on a storey of stair", path, "Persons/m²")


def floors(axes: Axes, study: Study) -> None:
    """Draw each design's mean clearing time for the floors that have no exit."""
    variants = _variants(study)
    shown = variants[:: -(-len(variants) // _MOST_LINES)]
    buildings = [each.scenario.building for each in study.variants]
    numbers_of = {name: n for each in buildings for name, n in each.level_named.items()}
    name_levels(axes, max(buildings, key=lambda each: len(each.levels)))
    for number, variant in enumerate(shown):
        passed_through = {name.partition("/")[0] for name in variant["exits"]}
        cleared = {
            int(numbers_of[level]): floor["cleared"]
            for level, floor in variant["floors"].items()
            if floor.get("cleared") and level not in passed_through
        }
        shade = colormaps["viridis"](0.9 * number / max(len(shown) - 1, 1))
        name = ", ".join(map(str, variant["values"].values())) or variant["name"]
        axes.plot([*cleared.values()], [*cleared], "o-", ms=3, color=shade, label=literal(name))
    axes.set_xlim(0)
    axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    label(axes, "When each floor with no exit cleared, on average", "Time, s", "Level")


def differences(axes: Axes, study: Study) -> None:
    """Draw each design's difference in time from the first, with its 95% interval."""
    first, *others = _variants(study)
    is_judged = [each.has_all_outputs for each in study.variants]
    for row, variant in enumerate(others):
        difference = variant["difference"]
        if not (is_judged[0] and is_judged[row + 1]):
            note = (
                f"no verdict: {max(variant['left_inside'], first['left_inside']):,.4g} left inside"
            )
            axes.text(
                0.5,
                row,
                note,
                color=RED,
                ha="center",
                va="center",
                backgroundcolor="white",
                transform=axes.get_yaxis_transform(),
            )
            continue
        shade = {"faster": GREEN, "slower": RED}.get(difference["verdict"], GREY)
        axes.plot(numbers(difference["ci95"]), [row, row], color=shade, lw=3)
        axes.plot(difference["mean"], row, "o", color=shade)
        change = supported(difference["mean"], difference["ci95"], "+")
        words = f"{change} s, {difference['verdict']}"
        axes.annotate(
            words,
            (difference["mean"], row),
            (0, 7),
            textcoords="offset points",
            ha="center",
            fontsize=9,
        )
    axes.axvline(0, color=INK, lw=1, zorder=1)
    axes.set_yticks(range(len(others)), [literal(variant["name"]) for variant in others])
    axes.set_ylim(len(others) - 0.5, -0.7)
    axes.margins(x=0.25)
    label(
        axes,
        "Paired differences, with 95% intervals",
        f"Seconds more than {literal(first['name'])}",
    )


def exit_use(axes: Axes, study: Study) -> None:
    """Draw the share of people who left by each exit, as a bar for each design."""
    variants = _variants(study)
    for row, variant in enumerate(variants):
        left = 0.0
        for number, (name, use) in enumerate(variant["exits"].items()):
            share = 100 * use["people"] / max(variant["people"], 1)
            axes.barh(
                row, share, left=left, color=BLUE, alpha=0.45 - 0.2 * (number % 2), ec="white"
            )
            if share > 1.4 * len(name):
                axes.text(left + share / 2, row, literal(name), ha="center", va="center", size=8)
            left += share
    axes.set_yticks(range(len(variants)), [literal(variant["name"]) for variant in variants])
    axes.set(xlim=(0, 100), ylim=(len(variants) - 0.5, -0.5))
    label(axes, "Who left by which exit", "Share of the people, %")
    axes.grid(False)


def search(axes: Axes, study: Study) -> None:
    """Draw the 95th percentile at each value that `size` tried, against the target."""
    path, lines = _series(study)
    points = lines[""]
    for meets, marker, shade in ((True, "o", GREEN), (False, "x", RED)):
        chosen = [(x, each["statistics"]["p95"]) for x, each in points if each["meets"] == meets]
        if chosen:
            x, times = zip(*chosen, strict=True)
            axes.plot(x, numbers(times), marker, color=shade, label="meets" if meets else "misses")
    probed, means = ([each[key] for each in study.probes] for key in ("value", "mean"))
    axes.plot(probed, numbers(means), ".:", color=GREY, label="mean of a few runs", zorder=1)
    _mark_incomplete(axes, points)
    axes.axhline(study.target, color=INK, ls="--", label=f"target, {study.target:g} s")
    if study.value is not None:
        axes.axvline(study.value, color=BLUE, label=f"answer, {study.value:g}")
    label(axes, "The values that were tried", path, f"{MEASURES[study.measure].title}: p95, s")


def _layout(variant: Variant, level: int, axes: Axes, _: Study) -> None:
    building, uses = variant.scenario.building, variant.summary()["exits"]
    draw_outline(axes, building, level)
    for name in building.exits:
        face = building.doors[name].thresholds[0]
        if building.doors[name].level == level:
            is_shut = name in variant.scenario.closed_at_start and not uses[name]["people"]
            words = "shut" if is_shut else f"{face.width:.3g} m\n{uses[name]['people']:,.0f} people"
            axes.plot(
                *face.ends.T, color=RED if is_shut else GREEN, lw=6, solid_capstyle="butt", zorder=5
            )
            box = {"fc": "white", "ec": GREY, "boxstyle": "round", "alpha": 0.9}
            offset = tuple(face.inward * (34, 22))
            axes.annotate(
                words,
                tuple(face.middle),
                offset,
                textcoords="offset points",
                ha="center",
                va="center",
                size=8,
                bbox=box,
                zorder=6,
            )
    mean = supported(variant.statistics["mean"], variant.statistics["ci95"])
    time = f"{mean} s" if variant.has_all_outputs else "people left inside"
    label(axes, f"{literal(variant.name)}: {time}", "m", "m")
    axes.grid(False)


def _layouts(study: Study) -> dict[str, StudyChart]:
    """Draw each design's exits, if they are not the same in all."""
    exits = [
        {
            (door.level, *door.thresholds[0].ends.ravel(), name in each.scenario.closed_at_start)
            for name, door in each.scenario.building.doors.items()
            if door.kind == "exit"
        }
        for each in study.variants
    ]
    changed = [each ^ exits[0] for each in exits]
    if not any(changed):
        return {}
    changed[0] = set().union(*changed)  # the first design is drawn where any other differs
    drawn = [
        (variant, min(moved)[0])
        for variant, moved in zip(study.variants, changed, strict=True)
        if moved and min(moved)[0] in variant.scenario.building.levels
    ]
    return {
        f"layout/{variant.name}": partial(_layout, variant, level)
        for variant, level in drawn[:_MOST_LINES]
    }


def charts_of_study(study: Study) -> dict[str, StudyChart]:
    """Return the charts that suit the study, by name."""
    more = charts_of_uncertainty(study)
    if study.kind == "run":  # users pass these names to `plot`
        return {"spread": time_histogram, "curves": curves, **more}
    if study.kind == "sensitivity":
        return {"shares": more["shares"], "spread": time_histogram, **more}
    charts: list[StudyChart] = [differences, exit_use, curves]
    if study.kind == "size":
        charts = [search]
    elif study.kind == "sweep":
        has_stairs = bool(study.variants[0].scenario.building.stairs)
        charts = [against_value, *([stair_flow, stair_density, floors] if has_stairs else [])]
    layouts = _layouts(study) if differences in charts else {}
    return {**{chart.__name__: chart for chart in charts}, **more, **layouts}
