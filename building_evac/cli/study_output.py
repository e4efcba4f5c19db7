"""A study's summary, for the terminal."""

import json
from collections.abc import Sequence
from typing import Any

from building_evac.cli.terminal import say, show_table

Figures = dict[str, Any]

_MOST_COLUMNS = 9
_MOST_FLOORS = 12


def _figure(value: float | None, form: str = ",.0f") -> str | None:
    return None if value is None else format(value, form)


def _interval(ends: Sequence[float | None], form: str = ",.1f") -> str | None:
    low, high = (_figure(end, form) for end in ends)
    return low and (f"{low} to {high}" if high else f"{low} or more")


def _name(variant: Figures) -> str:
    return ", ".join(map(str, variant["values"].values())) or variant["name"]


def _emptied(variant: Figures) -> str:
    return f"{variant['complete_runs']}/{variant['runs']}"


def _by_hand(variant: Figures) -> str | None:
    return _figure((variant["hand_calculation"] or {}).get("time"))


def _show_run(study: Figures) -> None:
    figures, runs = study["statistics"], study["runs"]
    if study["complete_runs"] == runs:
        say(f"Everyone got out in all {runs} runs.", "bold green")
    else:
        say(
            f"People were left inside in {runs - study['complete_runs']} of {runs} runs.",
            "bold red",
        )
    rows = [
        ("Mean", figures["mean"], figures["ci95"]),
        ("95th percentile", figures["p95"], figures["p95_ci95"]),
        *((name, figures[key], [None, None]) for name, key in _PLAIN_STATISTICS.items()),
        ("SFPE hand calculation", (study["hand_calculation"] or {}).get("time"), [None, None]),
    ]
    cells = [(name, _figure(value, ",.1f"), _interval(ends) or "") for name, value, ends in rows]
    show_table(("Evacuation time", "Seconds", "95% interval"), cells)


_PLAIN_STATISTICS = {
    "Median": "p50",
    "Standard deviation": "sd",
    "Quickest": "min",
    "Slowest": "max",
}


def _show_sweep(study: Figures) -> None:
    variants, varied = study["variants"], ", ".join(study["vary"])
    rows = [
        (
            _name(each),
            _emptied(each),
            _figure(figures["mean"]),
            _interval(figures["ci95"], ",.0f"),
            _figure(figures["p95"]),
            _by_hand(each),
            _figure(each["mean_waiting"]),
        )
        for each in variants
        for figures in [each["statistics"]]
    ]
    show_table((varied, "Emptied", "Mean, s", "95% interval", "p95", "By hand", "Queued"), rows)
    stairs = [
        (
            _name(each),
            name,
            _figure(stair["people"]),
            *(_figure(stair.get(key), ".2f") for key in ("peak_flow", "capacity", "peak_density")),
            stair["level_of_service"],
        )
        for each in variants
        for name, stair in each["stairs"].items()
    ]
    if stairs:
        headings = ("Stair", "People", "Persons/s", "Capacity", "Peak /m²", "Fruin")
        show_table((varied, *headings), stairs)
        _show_floors(variants)


def _show_floors(variants: list[Figures]) -> None:
    shown = variants[:: -(-len(variants) // _MOST_COLUMNS)]
    levels = [level for level, floor in shown[0]["floors"].items() if floor["cleared"] != 0][::-1]
    rows = [
        (
            f"level {level}",
            *(_figure(each["floors"].get(level, {}).get("cleared")) for each in shown),
        )
        for level in levels[:: max(1, -(-len(levels) // _MOST_FLOORS))]
    ]
    show_table(("Cleared, s", *map(_name, shown)), rows)


def _show_comparison(study: Figures) -> None:
    rows = []
    for each in study["variants"]:
        difference = each["difference"] or {
            "mean": None,
            "ci95": [None, None],
            "verdict": "baseline",
        }
        left = f"{each['left_inside']:,.4g} left inside" if each["left_inside"] else None
        rows.append(
            (
                each["name"],
                _figure(each["statistics"]["mean"], ",.1f"),
                _figure(difference["mean"], "+,.1f"),
                _interval(difference["ci95"], "+,.1f"),
                left or difference["verdict"],
                _figure(each["exit_imbalance"], ".2f"),
            )
        )
    show_table(("Design", "Mean, s", "Change", "95% interval", "Verdict", "Imbalance"), rows)
    say()
    say(f"{study['variants'][0]['runs']} runs each, paired by seed.")
    say("Imbalance is 0 when the exits take as many people each, and 1 when one takes all.")


def _show_optimum(study: Figures) -> None:
    say(f"The best of {study['layouts_tried']} layouts, to put under `doors`:", "bold")
    for door in study["best_exits"]:
        keys = ", ".join(f"{k}: {json.dumps(v)}" for k, v in door.items() if k != "level")
        say(f"  - {{{keys}}}  # level {door['level']}")
    _show_comparison(study)


def _show_size(study: Figures) -> None:
    rows = [
        (
            _name(each),
            "fresh" if each["fresh_seeds"] else "search",
            _emptied(each),
            _figure(each["statistics"]["p95"], ",.1f"),
            _by_hand(each),
            "yes" if each["meets"] else "no",
        )
        for each in study["variants"]
    ]
    show_table((study["vary"], "Seeds", "Emptied", "p95, s", "By hand", "Meets"), rows)
    if study["value"] is not None:
        figures = study["statistics"]
        interval = _interval(figures["p95_ci95"])
        say()
        say(f"{study['vary']} = {study['value']:g} meets {study['target']:g} s.", "bold green")
        say(
            f"On fresh seeds the 95th percentile is {figures['p95']:,.1f} s"
            + (f" (95% interval {interval})." if interval else ".")
        )


def show_study(study: Figures) -> None:
    say(f"{study['name']}: {study['study']}, seed {study['seed']}")
    shows = {"run": _show_run, "sweep": _show_sweep, "size": _show_size, "optimise": _show_optimum}
    shows.get(study["study"], _show_comparison)(study)
    if study["tolerance"]:
        missed = any(each["converged"] is False for each in study["variants"])
        say()
        outcome = "did not all reach" if missed else "are within"
        say(f"The intervals {outcome} ±{100 * study['tolerance']:g}%.")
