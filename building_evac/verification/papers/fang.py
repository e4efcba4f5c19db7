"""Fang and Yu: competence, conformity and smoke."""

from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from building_evac.verification.harness import Changes
from building_evac.verification.papers.claims import Claim, Figure, side_by_side, sweep
from building_evac.verification.papers.criteria import (
    FIRST_IS_LOWEST,
    NEAR,
    TOLERANCE,
    Criterion,
    are_alike,
    trend,
    within,
)
from building_evac.verification.papers.measures import count_after, results_of, steps
from building_evac.verification.samples import Sample, Trial, all_near, mean

RUNS = 20
FILE = "papers/fang-room.yaml"
_FLAT = "As printed, equation 2 is too flat to outweigh a trail, so the last people dither."
_OWN_SMOKE = "The paper gives no smoke model, so ours stands in."
_LAST_PERSON = f"{_OWN_SMOKE} The paper's 106 steps are those of one last person, who dies."

_STEPS_BY_CONFORMITY = {0: 40, 0.5: 42, 0.7: 44, 0.8: 104, 0.9: 126}  # their table 2
_PEOPLE = 164  # their table 3, as are the counts below
_NO_FIRE: Changes = {"people.0.count": _PEOPLE}
_FAR_FIRE, _NEAR_FIRE = (
    {**_NO_FIRE, "model.fire.at": at, "model.smoke": True} for at in ([11, 11], [5.8, 1.4])
)
_VICTIMS = itemgetter("incapacitated")


def _second_leaves_first(trial: Trial) -> Sample:
    times = [result.table("people")["exit_time"] for result in results_of(trial)]
    return np.array([second < first for first, second in times], float)


def _conformities() -> list[Figure]:
    path = "model.trail_following.conformity"
    return sweep("conformity {}", _STEPS_BY_CONFORMITY, steps, lambda each: {path: each})


def claims() -> Iterator[Claim]:
    """Yield the claims on competence, conformity and fire."""
    yield Claim(
        "fang-contest",
        "Share of runs in which the more competent person wins the cell",
        [Figure("", _second_leaves_first)],
        within(0, "exact"),
        published=[1],
        file="papers/fang-contest.yaml",
    )
    yield Claim(  # with no trail to weigh it against, the range of equation 2 changes nothing
        "fang-conformity-0",
        "Steps at conformity 0",
        _conformities()[:1],
        NEAR,
        published=[_STEPS_BY_CONFORMITY[0]],
        remark="The exit's width is read from the flow in another of the paper's tables.",
    )
    yield from side_by_side(_claims(_FLAT), _claims(""), "fang-full-range")


def _claims(dithering: str) -> Iterator[Claim]:
    published = list(_STEPS_BY_CONFORMITY.values())
    why = dithering or "A few people circle on a trail until our fall-back leads them out."
    for figure, theirs in list(zip(_conformities(), published, strict=True))[1:]:
        title = f"Steps at {figure.label}"
        yield Claim(
            f"fang-conformity-{figure.x}", title, [figure], NEAR, published=[theirs], if_not=why
        )
    yield Claim(
        "fang-conformity",
        "Steps",
        _conformities(),
        trend(
            f"within {TOLERANCE:.0%} up to 0.7, and over twice that beyond",
            lambda ours: (
                are_alike(ours[:3], TOLERANCE) and min(map(mean, ours[3:])) > 2 * mean(ours[2])
            ),
        ),
        "level up to 0.7, and then a jump",
        published=published,
        axis="Conformity",
        if_not=why,
    )
    yield from _fire_times(dithering)
    yield from _victims()
    yield from _people_inside(dithering)


def _fire_times(dithering: str) -> Iterator[Claim]:
    for name, changes in (("no", _NO_FIRE), ("far", _FAR_FIRE)):
        yield Claim(
            f"fang-{name}-fire-steps",
            f"Steps with {'no' if name == 'no' else 'a far'} fire",
            [Figure("", steps, changes)],
            NEAR,
            published=[42],
            if_not=dithering,
        )
    # The room without a fire is part of both, or a slow room would pass for a harmful fire.
    pair = [Figure("no fire", steps, _NO_FIRE), Figure("fire by the exit", steps, _NEAR_FIRE)]
    yield Claim(
        "fang-near-fire-steps", "Steps", pair, NEAR, published=[42, 106], if_not=_LAST_PERSON
    )
    yield Claim(
        "fang-fire-time",
        "Steps",
        pair,
        Criterion(
            f"the steps that the fire adds are within {TOLERANCE:.0%} of the paper's",
            lambda ours, theirs: all_near(
                mean(ours[1] - ours[0]), theirs[1] - theirs[0], TOLERANCE
            ),
        ),
        "a fire by the exit adds 64 steps",
        published=[42, 106],
        if_not=_LAST_PERSON,
    )


def _victims() -> Iterator[Claim]:
    far = Figure("far fire", _VICTIMS, _FAR_FIRE, "far")
    near = Figure("fire by the exit", _VICTIMS, _NEAR_FIRE, "by the exit")
    yield Claim(
        "fang-far-fire-victims",
        f"Victims of a far fire, of {_PEOPLE}",
        [far],
        trend("most runs have none", lambda ours: bool(np.mean(ours[0] == 0) > 0.5)),
        published=[0],
        if_not=_OWN_SMOKE,
    )
    yield Claim(
        "fang-near-fire-victims",
        f"Victims of a fire by the exit, of {_PEOPLE}",
        [near],
        NEAR,
        published=[22],
        if_not=_OWN_SMOKE,
        remark=f"{_OWN_SMOKE} The count depends on it, so this agreement is weak evidence.",
    )
    yield Claim(
        "fang-fire",
        f"Victims, of {_PEOPLE}",
        [far, near],
        FIRST_IS_LOWEST,
        "a fire by the exit costs more lives",
        published=[0, 22],
        axis="Fire",
    )
    victims = {10: 0, 20: 0, 30: 10, 40: 18, 50: 20, 60: 21}
    yield Claim(
        "fang-near-fire-toll",
        "Victims so far of a fire by the exit",
        [Figure(f"step {n}", count_after("incapacitated", n), _NEAR_FIRE, n) for n in victims],
        within(3, "each within 3 people"),
        published=list(victims.values()),
        axis="Step",
        if_not=f"{_OWN_SMOKE} It overcomes the weakest sooner.",
    )


def _people_inside(dithering: str) -> Iterator[Claim]:
    for name, fire, changes, published in (
        ("no", "no fire", _NO_FIRE, [130, 80, 34, 1]),
        ("far", "a far fire", _FAR_FIRE, [130, 80, 31, 2]),
        ("near", "a fire by the exit", _NEAR_FIRE, [130, 80, 42, 11]),
    ):
        yield Claim(
            f"fang-{name}-fire-curve",
            f"Survivors still inside with {fire}",
            [
                Figure(f"step {n}", count_after("remaining", n), changes, n)
                for n in (10, 20, 30, 40)
            ],
            within(8, "each within 8 people, which is 5% of the crowd"),
            published=published,
            axis="Step",
            if_not=_OWN_SMOKE if name == "near" else dithering or "Ours lags by a step or two.",
            remark="The exit's width is read from this table, so only the curve's shape is tested.",
        )
