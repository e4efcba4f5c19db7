"""Describes a paper's result: the runs and measures that give our figures, and the criterion."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from building_evac.verification.harness import Changes
from building_evac.verification.papers.criteria import Criterion
from building_evac.verification.samples import Sample, Trial

TrialMeasure = Callable[[Trial], Sample]


@dataclass(frozen=True)
class Figure:
    """One of our figures: a measure of the runs of one set-up.

    Attributes:
        label: What tells it from the claim's other figures, as in "radius 4 m".
        changes: The set-up, as changes to the paper's building file.
        x: Its place in the claim's chart; None leaves it out.
        series: The line of the chart that it is on.
    """

    label: str
    measure: TrialMeasure
    changes: Changes = field(default_factory=dict)
    x: float | str | None = None
    series: str = "Ours"


@dataclass(frozen=True)
class Claim:
    """One published result.

    Attributes:
        title: The quantity, with its unit.
        criterion: None if no fair comparison is possible; `remark` then says why.
        says: The paper's finding in words.
        published: The paper's value for each figure, if it prints them.
        axis: The label of the chart's x axis; without one there is no chart.
        if_not: The likely reason, to show if the result is not reproduced.
        remark: What to show otherwise.
        file: The building file, if it is not the paper's usual one.
    """

    id: str
    title: str
    figures: Sequence[Figure]
    criterion: Criterion | None
    says: str = ""
    published: Sequence[float] = ()
    axis: str = ""
    if_not: str = ""
    remark: str = ""
    file: str | None = None


def sweep(
    label: str, values: Iterable[Any], measure: TrialMeasure, changes: Callable[[Any], Changes]
) -> list[Figure]:
    """Return a figure for each value. `label` has {} where the value goes."""
    return [Figure(label.format(value), measure, changes(value), x=value) for value in values]


def under_preset(claim: Claim, preset: str) -> Claim:
    """Return the claim as run with a variant of the paper's preset, such as "fang-full-range"."""
    figures = [
        replace(each, changes={**each.changes, "model.preset": preset}) for each in claim.figures
    ]
    return replace(
        claim,
        id=f"{claim.id}-{preset.partition('-')[2]}",
        title=f"{claim.title}; variant {preset}",
        figures=figures,
    )


def side_by_side(
    printed: Iterable[Claim], variant: Iterable[Claim], preset: str
) -> Iterator[Claim]:
    """Yield each claim as printed, and then under the variant's preset."""
    for first, second in zip(printed, variant, strict=True):
        yield first
        yield under_preset(second, preset)
