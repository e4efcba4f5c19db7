"""The top of a report: the answer, who did not get out, and the worst bottlenecks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.report.blocks import caveat, clock, count, duration, people
from building_evac.report.rounding import (
    interval,
    percent,
    percent_interval,
    rounded_up,
    step_for,
    supported,
)
from building_evac.report.run_text import REASONS
from building_evac.results.result import Result
from building_evac.results.study_measures import MEASURES
from building_evac.studies.statistics import paired_difference
from building_evac.studies.study import Study
from building_evac.studies.variant import Variant

_MOST_PLACES = 8
_MOST_BOTTLENECKS = 4


class Fact(NamedTuple):
    """A key figure at the top of a report."""

    label: str
    value: str
    detail: str = ""


class Answer(NamedTuple):
    """A report's headline, whether it is good news, and the key figures beneath it."""

    sentence: str
    is_good: bool
    facts: list[Fact]


def _time(label: str, seconds: float | None, detail: str = "") -> Fact:
    return Fact(
        label, "None" if seconds is None else f"{seconds:,.{int(seconds < 100)}f} s", detail
    )


def _by_hand(hand: dict[str, Any] | None) -> Fact:
    if hand is None:
        return Fact("SFPE hand calculation", "None", "someone has no way out")
    return Fact("SFPE hand calculation", f"{hand['time']:,.0f} s", "everyone at once, on foot")


def answer_of_run(result: Result) -> Answer:
    """Return the headline and key figures of one run."""
    time = result.safe_time
    left = people(result.people - result.evacuated - result.sheltered)
    out = "out or sheltered" if result.sheltered else "out"
    sentence = (
        f"{left} did not get out."
        if time is None
        else f"Everyone was {out} after {duration(time)}."
    )
    detail = "people were left inside" if time is None else "one run; many runs give the spread"
    facts = [
        _time("Time to safety" if result.sheltered else "Evacuation time", time, detail),
        Fact("People out", f"{result.evacuated:,}", f"of {result.people:,}"),
        Fact("Time in queues", f"{result.mean_waiting:,.0f} s", "for the average person"),
        _by_hand(hand_calculation(result.scenario)),
    ]
    exceeded = sum(zone["verdict"] == "exceeded" for zone in result.tenability.values())
    if exceeded:
        sentence += f" {count(exceeded, 'zone')} became untenable with people still to pass."
    if result.draws:
        sentence += " This is one draw of the uncertain inputs."
    answer = Answer(sentence, time is not None and not exceeded, facts)
    return _qualified(answer, result.scenario.spec.notes)


def _qualified(answer: Answer, notes: Sequence[str]) -> Answer:
    """Return the answer, reworded so that it is no plain success while the file has notes."""
    if not notes:
        return answer
    sentence = answer.sentence.replace("Everyone was", "Those in the file were")
    return Answer(f"{sentence} {caveat(notes)}", False, answer.facts)


def _estimate(label: str, value: float | None, ends: list[float | None]) -> Fact:
    if value is None:
        return Fact(label, "None", "no run has one")
    detail = "too few runs for an interval"
    if None not in ends:
        detail = f"95% interval {interval(value, ends)} s"
    return Fact(label, f"{supported(value, ends)} s", detail)


def _mean_duration(variant: Variant) -> str:
    mean, ends = variant.statistics["mean"], variant.statistics["ci95"]
    step = step_for(mean, ends)
    return duration(round(mean / step) * step)


def _facts_of(study: Study) -> list[Fact]:
    variant = study.featured
    figures, title = variant.statistics, MEASURES[study.measure].title.lower()
    least, most = (supported(figures[key], figures["ci95"]) for key in ("min", "max"))
    mean = _estimate(f"Mean {title}", figures["mean"], figures["ci95"])
    if not study.summary()["uncertain"] and None not in figures["ci95"]:
        mean = mean._replace(detail=f"{mean.detail}, from chance alone")
    p95 = _estimate("95th percentile", figures["p95"], figures["p95_ci95"])
    if study.kind == "size":
        p95 = p95._replace(value=f"{rounded_up(figures['p95'])} s")
    emptied = f"{variant.complete_runs} of {variant.runs}"
    return [
        mean,
        *_under_other_calibration(study),
        p95,
        Fact("Runs that emptied", emptied, f"from {least} to {most} s" if least else ""),
        *([_by_hand(variant.hand_calculation)] if study.measure == "time" else []),
    ]


def _under_other_calibration(study: Study) -> list[Fact]:
    other, design = study.other_calibration, study.featured
    if other is None or other.mean is None:
        return []
    mean, own = supported(other.mean, design.statistics["ci95"]), design.scenario.spec.model
    which = "" if study.kind in ("run", "size") else f"{design.name}, "
    detail = f"{which}with its capacities in place of {own.calibration}'s"
    return [Fact(f"Mean under {other.name}", f"{mean} s", detail)]


def typical_seed(variant: Variant) -> int:
    """Return the seed of the median run, or of the worst if any left people inside."""
    if variant.complete_runs < variant.runs:
        counts = np.reshape(variant.counts, (variant.runs, -1))
        return variant.seeds[int(np.lexsort((counts[:, 1:].sum(axis=1), variant.stranded))[-1])]
    return variant.seeds[int(np.argsort(variant.outputs)[variant.runs // 2])]


def answer_of_study(study: Study) -> Answer:
    """Return the headline and key figures of a study."""
    answer = _answer_of_study(study)
    designs = [study.featured] if study.kind in ("size", "sensitivity") else study.variants
    counts = [each.hazards.summary()["any_zone"]["exceeded"] for each in designs]
    if sum(counts) and (study.kind != "size" or study.value is not None):
        runs = sum(each.runs for each in designs)
        more = (
            f"In {sum(counts)} of {runs} runs, a zone became untenable with people still to pass."
        )
        answer = answer._replace(sentence=f"{answer.sentence} {more}", is_good=False)
    return _qualified(answer, study.summary()["notes"])


def _answer_of_sensitivity(study: Study) -> Answer:
    top, chance = study.inputs[0], study.chance["share"]
    sentence = "These runs give no shares."
    if chance is not None:
        sentence = (
            f"{top['path']} accounts for {percent(top['share'])} of the variance "
            f"({percent_interval(top['ci95'])}), the most of any input. "
            f"Chance accounts for {percent(chance)}."
        )
    if missed := sum(each.runs - each.complete_runs for each in study.variants):
        sentence += f" People were left inside in {missed} of {study.runs} runs."
    return Answer(sentence, chance is not None and not missed, _facts_of(study))


def _sentence_of_many_runs(study: Study) -> str:
    variant = study.featured
    if missed := variant.runs - variant.complete_runs:
        return f"People were left inside in {missed} of {variant.runs} runs."
    start = MEASURES[study.measure].sentence
    if study.sheltered and variant.scenario.spec.model.count_sheltered:
        start = start.replace(" out after", " out or sheltered after")
    return f"{start} {_mean_duration(variant)} on average."


def _answer_of_study(study: Study) -> Answer:
    failed = [each for each in study.variants if each.complete_runs < each.runs]
    if study.kind == "sensitivity":
        return _answer_of_sensitivity(study)
    if study.kind == "size":
        if study.value is None:
            return Answer(
                f"No value of {study.vary} in the range meets {study.target:g} s.", False, []
            )
        sentence = f"{study.vary} = {study.value:g} meets the target of {study.target:g} s."
        if study.measure != "time":
            sentence += f" The measure is the {MEASURES[study.measure].title.lower()}."
        return Answer(sentence, True, _facts_of(study))
    if study.kind == "run":
        return Answer(_sentence_of_many_runs(study), not failed, _facts_of(study))
    if failed:
        sentence = f"{len(failed)} of {count(len(study.variants), 'design')} left people inside."
        return Answer(sentence, False, [])
    ranked = sorted(study.variants, key=lambda each: each.statistics["mean"])
    ends = {"Quickest": ranked[0], "Slowest": ranked[-1]}
    facts = [
        _estimate(f"{end}: {v.name}", v.statistics["mean"], v.statistics["ci95"])
        for end, v in ends.items()
    ]
    low, high = map(_mean_duration, ends.values())
    sentence = f"The {len(ranked)} designs take from {low} to {high} on average."
    if study.measure != "time":
        sentence += f" The measure is the {MEASURES[study.measure].title.lower()}."
    facts += _under_other_calibration(study)
    if paired_difference(ranked[0].outputs, ranked[-1].outputs)["verdict"] == "cannot tell":
        sentence += " These runs cannot tell them apart."
    return Answer(sentence, True, facts)


def left_inside(result: Result) -> list[str]:
    """Return a sentence for each outcome other than getting out: how many people, and where."""
    lines = []
    for outcome, reason in REASONS.items():
        zones = sorted(getattr(result, f"{outcome}_in").items(), key=lambda each: -each[1])
        places = [f"{number:,} in {name}" for name, number in zones[:_MOST_PLACES]]
        if len(zones) > _MOST_PLACES:
            places.append(f"others in {len(zones) - _MOST_PLACES} more zones")
        if zones:
            lines.append(f"{people(getattr(result, outcome))} {reason}: {', '.join(places)}.")
    return lines


def bottlenecks(result: Result) -> list[dict[str, Any]]:
    """Return the worst bottlenecks in words, each with the replay's view and time for it."""
    total, found = max(result.mean_waiting * result.people, 1e-9), []
    aisles = {link.opening.name for link in result.history.links if link.opening.steps}
    for each in result.bottlenecks[:_MOST_BOTTLENECKS]:
        kind, name, minutes = each["kind"], each["name"], each["waiting"] / 60
        level, _, short = name.partition("/")
        number = int(result.scenario.building.level_named.get(level, 0))
        place, view = f"{kind.capitalize()} {short} on level {level}", f"level:{number}"
        if kind == "stair":
            place, view = f"Stair {name}", f"stair:{list(result.stairs).index(name)}"
        elif kind == "neck":
            what = "stepped aisle" if name in aisles else "narrow place"
            place = f"The {what} in {short} on level {level}"
        elif kind == "seating":
            place = f"The rows of {short} on level {level}"
        elif kind == "lift":
            landings = result.scenario.building.lifts[name].landings
            place, view = f"Lift {name}", f"level:{int(landings[len(landings) // 2])}"
        found.append(
            {
                "place": place,
                "words": f"held people up from {clock(each['start'])} to {clock(each['end'])}. "
                f"It caused {minutes:,.{0 if minutes > 10 else 1}f} person-minutes of waiting, "
                f"{min(each['waiting'] / total, 1):.0%} of all.",
                "view": view,
                "time": round(each["start"] + (each["end"] - each["start"]) / 3, 1),
            }
        )
    return found
