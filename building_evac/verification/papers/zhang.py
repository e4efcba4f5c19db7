"""Zhang, Zhu and Liu: wall avoidance, the radius of sight, and the width and spacing of exits."""

from collections.abc import Iterator
from operator import itemgetter

from building_evac.verification.harness import Changes
from building_evac.verification.papers.claims import Claim, Figure, TrialMeasure, sweep
from building_evac.verification.papers.criteria import (
    CLOSE,
    FALLS,
    FIRST_IS_LOWEST,
    are_alike,
    exceeds,
    levels_off,
    lowest_at,
    trend,
)
from building_evac.verification.papers.measures import seconds
from building_evac.verification.samples import falls, is_less, mean

RUNS = 20
FILE = "papers/zhang-room.yaml"
_TIME = "Evacuation time, s"
_RULE = "model.visual_field"
_NO_EXIT_CHOICE = {f"{_RULE}.exit_choice": False}
_WEAK_FOLLOWING = (
    "The paper blames crowd-following for the time lost at 4 m. How strong that is depends on "
    "W1, W2 and the sectors' angles, which it does not give."
)


def claims() -> Iterator[Claim]:
    """Yield the claims on older models, wall avoidance, the radius of sight, and the exits."""
    no_sight = {f"{_RULE}.weights": {"floor": 1, "sight": 0}, f"{_RULE}.wall_avoidance": 1}
    static = {"model.movement": "steepest-descent", "model.conflict": "random"}
    yield Claim(
        "zhang-older-fields",
        _TIME,
        [
            Figure("the paper's model", seconds, x="paper's"),
            Figure("without its additions", seconds, no_sight | _NO_EXIT_CHOICE, x="no additions"),
            Figure("a static floor field", seconds, static, x="static field"),
        ],
        FIRST_IS_LOWEST,
        "quicker than older floor fields",
        axis="Model",
        if_not="The paper does not define the older models, so two of ours stand in.",
        remark="The paper does not define the older models, so two of ours stand in.",
    )
    yield Claim(
        "zhang-obstacles",
        "People who touch an obstacle",
        sweep(
            "wall avoidance {}",
            [1, 1.2, 1.4, 1.8, 2],
            itemgetter("touched_obstacles"),
            lambda factor: {f"{_RULE}.wall_avoidance": factor},
        ),
        trend(
            f"{FALLS.text}, and ends under {CLOSE:.0%} of the first",
            lambda ours: falls(ours) and mean(ours[-1]) < CLOSE * mean(ours[0]),
        ),
        "falls to none",
        published=[86, 37, 9, 2, 0],
        axis="Wall avoidance",
        remark="The obstacles are assumed, so only the trend is judged. Ours falls sooner.",
    )
    yield from _sight()
    yield from _exits()


def _radii(measure: TrialMeasure, changes: Changes | None = None) -> list[Figure]:
    return sweep(
        "radius {} m",
        [2, 4, 8, 12, 16],
        measure,
        lambda radius: {f"{_RULE}.radius": radius, **(changes or {})},
    )


def _sight() -> Iterator[Claim]:
    axis = "Radius of sight, m"
    yield Claim(
        "zhang-short-sight",
        _TIME,
        _radii(seconds)[:3],
        trend(
            "clearly in that order",
            lambda ours: is_less(ours[0], ours[1]) and is_less(ours[2], ours[0]),
        ),
        "4 m is slowest, then 2 m",
        axis=axis,
        if_not=_WEAK_FOLLOWING,
    )
    yield Claim(
        "zhang-long-sight",
        _TIME,
        _radii(seconds),
        trend(
            f"from 8 m up all are within {CLOSE:.0%}, while 2 m and 4 m are slower by more",
            lambda ours: (
                are_alike(ours[2:], CLOSE) and all(exceeds(e, ours[2], CLOSE) for e in ours[:2])
            ),
        ),
        "alike from 8 m up, and slower below",
        axis=axis,
        if_not=_WEAK_FOLLOWING,
    )
    imbalance, title = itemgetter("exit_imbalance"), "Imbalance between the exits"
    yield Claim(
        "zhang-imbalance",
        title,
        _radii(imbalance),
        FALLS,
        "falls",
        axis=axis,
        remark="It rests on people changing to the best exit in sight, which the paper's prose "
        "describes and its equations leave out. The next row is without that.",
    )
    yield Claim(
        "zhang-imbalance-no-choice",
        f"{title}; with exit_choice off",
        _radii(imbalance, _NO_EXIT_CHOICE),
        None,
        "falls",
        axis=axis,
        remark="It shows how much of the row above is due to our reading.",
    )


def _exits_at(*, width: float, spacing: float) -> Changes:
    """Two exits about the middle of one wall, with this much wall between them."""
    half = (spacing + width) / 2
    doors = "floors.0.doors"
    return {
        f"{doors}.*.width": width,
        f"{doors}.west.at": [10 - half, 0],
        f"{doors}.east.at": [10 + half, 0],
    }


def _exits() -> Iterator[Claim]:
    yield Claim(
        "zhang-exit-width",
        _TIME,
        sweep("exits of {} m", [1, 2, 3, 4, 5], seconds, lambda w: _exits_at(width=w, spacing=4)),
        levels_off(2, "3 m"),
        "width stops helping near 3 m",
        axis="Width of each exit, m",
        if_not="Wider exits still help, though less.",
    )
    yield Claim(
        "zhang-exit-spacing",
        _TIME,
        sweep("{} m apart", [1, 2, 4, 8, 12], seconds, lambda s: _exits_at(width=1, spacing=s)),
        lowest_at(2, "4 m"),
        "best with the exits 4 m apart",
        axis="Wall between the exits, m",
        if_not="Both exits run full until the end at any spacing, so spacing changes little.",
    )
