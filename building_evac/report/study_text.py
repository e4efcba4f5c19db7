"""A study's summary in words and tables."""

import json
from typing import TYPE_CHECKING

from building_evac.files import Summary
from building_evac.report.blocks import Blocks, Line, TextTable, caveat, count, figure
from building_evac.report.code_widths import describe_code_widths
from building_evac.report.hazard_text import compare_hazards, describe_hazards
from building_evac.report.rounding import (
    interval,
    percent,
    percent_interval,
    rounded_up,
    step_for,
    supported,
    to_step,
)

if TYPE_CHECKING:
    from building_evac.studies.study import Study

_MOST_COLUMNS = 9
_MOST_FLOORS = 12
_MOST_PATHS = 6


def _name(variant: Summary) -> str:
    return ", ".join(map(str, variant["values"].values())) or variant["name"]


def _emptied(variant: Summary) -> str:
    return f"{variant['complete_runs']}/{variant['runs']}"


def _by_hand(study: Summary, variant: Summary) -> list[str | None]:
    """Return the cell of the hand calculation, which is of the last person's time only."""
    time = (variant["hand_calculation"] or {}).get("time")
    return [supported(time)] if study["measure"] == "time" else []


def _title(study: Summary) -> str:
    from building_evac.results.study_measures import MEASURES

    return MEASURES[study["measure"]].title


def _run(study: Summary) -> Blocks:
    runs, out = study["runs"], "got out or sheltered" if study["sheltered"] else "got out"
    if study["complete_runs"] == runs and study["notes"]:
        yield Line(f"Those in the file {out} in all {runs} runs.")
    elif study["complete_runs"] == runs:
        yield Line(f"Everyone {out} in all {runs} runs.", "strong")
    else:
        yield Line(
            f"People were left inside in {runs - study['complete_runs']} of {runs} runs.",
            "bad",
        )
    yield _statistics(study, study)


def _statistics(study: Summary, variant: Summary) -> TextTable:
    figures = variant["statistics"]
    rows = [
        (name, supported(figures[key], figures[ends]), interval(figures[key], figures[ends]) or "")
        for name, key, ends in (("Mean", "mean", "ci95"), ("95th percentile", "p95", "p95_ci95"))
    ]
    step = step_for(figures["mean"], figures["ci95"])
    for name, key in _PLAIN_STATISTICS.items():
        own_step = step_for(figures[key], figures["ci95"]) if key == "sd" else step
        rows.append((name, to_step(figures[key], own_step), ""))
    rows += [("SFPE hand calculation", time, "") for time in _by_hand(study, variant)]
    return TextTable((_title(study), "Seconds", "95% interval"), rows)


_PLAIN_STATISTICS = {
    "Median": "p50",
    "Standard deviation": "sd",
    "Quickest": "min",
    "Slowest": "max",
}


def _sweep(study: Summary) -> Blocks:
    variants, varied = study["variants"], ", ".join(study["vary"])
    rows = [
        (
            _name(each),
            _emptied(each),
            supported(figures["mean"], figures["ci95"]),
            interval(figures["mean"], figures["ci95"]),
            supported(figures["p95"], figures["ci95"]),
            *_by_hand(study, each),
            figure(each["mean_waiting"]),
        )
        for each in variants
        for figures in [each["statistics"]]
    ]
    hand = ["By hand"] * (study["measure"] == "time")
    yield TextTable((varied, "Emptied", "Mean, s", "95% interval", "p95", *hand, "Queued"), rows)
    stairs = [
        (
            _name(each),
            name,
            figure(stair["people"]),
            *(figure(stair.get(key), ".2f") for key in ("peak_flow", "capacity", "peak_density")),
            stair["level_of_service"],
        )
        for each in variants
        for name, stair in each["stairs"].items()
    ]
    if stairs:
        headings = ("Stair", "People", "Persons/s", "Capacity", "Peak /m²", "Fruin")
        yield TextTable((varied, *headings), stairs)
        yield from _floors(variants)


def _floors(variants: list[Summary]) -> Blocks:
    shown = variants[:: -(-len(variants) // _MOST_COLUMNS)]
    levels = [level for level, floor in shown[0]["floors"].items() if floor["cleared"] != 0][::-1]
    rows = [
        (
            f"level {level}",
            *(figure(each["floors"].get(level, {}).get("cleared")) for each in shown),
        )
        for level in levels[:: max(1, -(-len(levels) // _MOST_FLOORS))]
    ]
    yield TextTable(("Cleared, s", *map(_name, shown)), rows)


def _comparison(study: Summary) -> Blocks:
    rows = []
    for each in study["variants"]:
        difference = each["difference"] or {
            "mean": None,
            "ci95": [None, None],
            "verdict": "baseline",
        }
        left = f"{each['left_inside']:,.4g} left inside" if each["left_inside"] else None
        if left and difference["verdict"] in ("faster", "slower"):  # they are only sheltered
            left = f"{difference['verdict']}; {left}"
        rows.append(
            (
                each["name"],
                supported(each["statistics"]["mean"], each["statistics"]["ci95"]),
                supported(difference["mean"], difference["ci95"], "+"),
                interval(difference["mean"], difference["ci95"], "+"),
                left or difference["verdict"],
                figure(each["exit_imbalance"], ".2f"),
            )
        )
    yield TextTable(("Design", "Mean, s", "Change", "95% interval", "Verdict", "Imbalance"), rows)
    yield Line()
    yield Line(f"{study['variants'][0]['runs']} runs each, paired by seed.")
    yield Line("Imbalance is 0 when the exits take as many people each, and 1 when one takes all.")


def _optimum(study: Summary) -> Blocks:
    yield Line(f"The best of {study['layouts_tried']} layouts, to put under `doors`:", "strong")
    for door in study["best_exits"]:
        keys = ", ".join(f"{k}: {json.dumps(v)}" for k, v in door.items() if k != "level")
        yield Line(f"  - {{{keys}}}  # level {door['level']}")
    yield from _comparison(study)


def _size(study: Summary) -> Blocks:
    rows = [
        (
            _name(each),
            "yes" if each["meets"] else "no",
            rounded_up(each["statistics"]["p95"]),
            *_by_hand(study, each),
            "fresh" if each["fresh_seeds"] else "search",
            _emptied(each),
        )
        for each in study["variants"]
    ]
    hand = ["By hand"] * (study["measure"] == "time")
    yield TextTable((study["vary"], "Meets", "p95, s", *hand, "Seeds", "Emptied"), rows)
    if study["value"] is not None:
        figures = study["statistics"]
        ends = interval(figures["p95"], figures["p95_ci95"])
        yield Line()
        yield Line(f"{study['vary']} = {study['value']:g} meets {study['target']:g} s.", "good")
        yield Line(
            f"On fresh seeds the 95th percentile is {rounded_up(figures['p95'])} s"
            + (f" (95% interval {ends})." if ends else ".")
        )


def _sensitivity(study: Summary) -> Blocks:
    rows = [
        (
            each["path"],
            percent(each["share"]),
            percent_interval(each["ci95"]),
            percent(each["total"]),
        )
        for each in study["inputs"]
    ]
    chance = study["chance"]
    rows.append(("Chance", percent(chance["share"]), percent_interval(chance["ci95"]), ""))
    rows.append(("Inputs acting together", percent(study["interactions"]), "", ""))
    yield TextTable(("Input", "Share of variance", "95% interval", "With interactions"), rows)
    yield Line()
    yield Line(
        f"{study['runs']:,} runs. An input's share is the variance that would go if it were known. "
        "Chance's is what would remain if all were known."
    )
    yield _statistics(study, study["variants"][0])


def _hazards(study: "Study", summary: Summary) -> Blocks:
    if study.kind in ("run", "size", "sensitivity"):
        if study.featured.has_fire_data:
            yield from describe_hazards(study.featured.summary())
    elif any(each.has_fire_data for each in study.variants):
        yield from compare_hazards(summary["variants"], [*map(_name, summary["variants"])])


def _what_the_intervals_cover(study: "Study") -> str:
    """Return the sentences that keep a reader from taking an interval for accuracy."""
    if paths := study.summary()["uncertain"]:
        more = f" and {len(paths) - _MOST_PATHS} more" * (len(paths) > _MOST_PATHS)
        by_hand = " The hand calculation uses the file's own values." * (study.measure == "time")
        return (
            f"The runs differ by chance and by {count(len(paths), 'uncertain input')}: "
            f"{', '.join(paths[:_MOST_PATHS])}{more}. An interval shows how well these runs fix a "
            f"figure, and leaves out the model's own error.{by_hand}"
        )
    words = "The intervals are chance alone, since every input is fixed. They are not accuracy."
    if not (other := study.other_calibration):
        return words
    design, figures = study.featured, study.featured.statistics
    which = "" if study.kind == "run" else f" of “{design.name}”"
    if other.mean is None:
        return f"{words} Under the {other.name} calibration, runs{which} leave people inside."
    there, here = (supported(mean, figures["ci95"]) for mean in (other.mean, figures["mean"]))
    return (
        f"{words} Under the {other.name} calibration the mean{which} is about {there} s, against "
        f"{here} s under {design.scenario.spec.model.calibration}."
    )


def describe_study(study: "Study") -> Blocks:
    """Yield a heading, then the lines and tables that describe a study."""
    summary = study.summary()
    yield Line(f"{study.name}: {study.kind}, seed {study.seed}")
    if summary["notes"]:
        yield Line(caveat(summary["notes"]), "bad")
    if study.measure != "time":
        yield Line(f"Measure: {_title(summary).lower()}.", "strong")
    shows = {
        "run": _run,
        "sweep": _sweep,
        "size": _size,
        "optimise": _optimum,
        "sensitivity": _sensitivity,
    }
    yield from shows.get(study.kind, _comparison)(summary)
    yield from describe_code_widths(summary)
    yield Line()
    if study.tolerance:
        missed = any(each.converged is False for each in study.variants)
        outcome = "did not all reach" if missed else "are within"
        yield Line(f"The intervals {outcome} ±{100 * study.tolerance:g}%.")
    yield Line(_what_the_intervals_cover(study), "plain" if summary["uncertain"] else "strong")
    yield from _hazards(study, summary)
