"""Ding, Zhang, Chen and Luh (2015): two drills on a stair."""

from collections.abc import Iterator

from building_evac.verification.papers.claims import Claim, Figure, TrialMeasure
from building_evac.verification.papers.criteria import FIRST_IS_LOWEST
from building_evac.verification.papers.measures import outflow_slope, seconds

RUNS = 50
FILE = "papers/ding-drill-1.yaml"
_ASSUMED = "The stair and the entry times are assumed, so agreement would be chance."
_PLAIN = {  # their simulation 1
    "model.stairs.preferences": False,
    "model.stairs.critical_density": 20,
    "people.0.speed_down": 0.667,  # m/s; the mean of the file's distribution
}


def _both_models(measure: TrialMeasure) -> list[Figure]:
    return [
        Figure("full model", measure, x="full"),
        Figure("no preferences and one speed", measure, _PLAIN, x="plain"),
    ]


def claims() -> Iterator[Claim]:
    """Yield the two drills, and the comparison of the full model with a plain one."""
    yield Claim(
        "ding-drill-1",
        "Time of drill 1, s; the real drill took 446",
        [Figure("", seconds)],
        None,
        published=[451],
        remark=_ASSUMED,
    )
    yield Claim(
        "ding-preferences-1",
        "Time of drill 1, s",
        _both_models(seconds),
        FIRST_IS_LOWEST,
        "the full model is quicker",
        published=[451, 461],
        axis="Model",
        if_not="Our people all enter within a minute, so the slowest walker sets the time, and "
        "the plain model has no slow walkers. The paper does not give its entry times.",
    )
    yield Claim(
        "ding-outflow",
        "Slope of people out against time in drill 1, persons/s; the real drill had 0.302",
        _both_models(outflow_slope),
        None,
        published=[0.297, 0.28],
        remark=_ASSUMED,
    )
    yield Claim(
        "ding-drill-2",
        "Time of drill 2, s; the real drill took 228",
        [Figure("", seconds)],
        None,
        published=[225],
        remark=_ASSUMED,
        file="papers/ding-drill-2.yaml",
    )
