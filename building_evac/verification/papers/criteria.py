"""When our figures count as agreeing with a paper. Every limit here is our own choice.

"Clearly" means by the 95% interval of the difference between runs on the same seeds.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from building_evac.verification.samples import Sample, all_near, falls, is_less, mean

Samples = Sequence[Sample]

TOLERANCE = 0.15  # for a published number
ALIKE = 0.10  # for "little" and "no longer helps"
CLOSE = 0.05  # where a paper tells apart times that are within `ALIKE` of each other


@dataclass(frozen=True)
class Criterion:
    """A test of our samples, one for each figure, given the published values if there are any."""

    text: str
    holds: Callable[[Samples, Sequence[float]], bool]


def trend(text: str, holds: Callable[[Samples], bool]) -> Criterion:
    """Return a criterion that needs no published values."""
    return Criterion(text, lambda samples, _: bool(holds(samples)))


def within(most: float, text: str) -> Criterion:
    """Return the criterion that every mean is within `most` of its published value."""
    return Criterion(
        text,
        lambda ours, theirs: all(
            abs(mean(sample) - value) <= most for sample, value in zip(ours, theirs, strict=True)
        ),
    )


def are_alike(samples: Samples, share: float) -> bool:
    """Tell whether the highest mean is within this share of the lowest."""
    means = [*map(mean, samples)]
    return all_near(max(means), min(means), share)


def exceeds(first: Sample, second: Sample, share: float) -> bool:
    """Tell whether the first is clearly the greater, and by more than this share."""
    return is_less(second, first) and mean(first) > (1 + share) * mean(second)


def levels_off(at: int, name: str) -> Criterion:
    """Return the criterion that the figures fall as far as the one at this index, and no more."""
    return trend(
        f"falls by over {ALIKE:.0%} up to {name}, and all from there on are within {ALIKE:.0%}",
        lambda ours: (
            falls(ours[: at + 1])
            and exceeds(ours[0], ours[at], ALIKE)
            and are_alike(ours[at:], ALIKE)
        ),
    )


def lowest_at(at: int, name: str) -> Criterion:
    """Return the criterion that the figure at this index is the lowest."""
    return trend(
        f"{name} is the lowest of all, and clearly below both ends",
        lambda ours: (
            int(np.argmin([*map(mean, ours)])) == at
            and is_less(ours[at], ours[0])
            and is_less(ours[at], ours[-1])
        ),
    )


NEAR = Criterion(
    f"within {TOLERANCE:.0%}",
    lambda ours, theirs: all(
        all_near(mean(sample), value, TOLERANCE) for sample, value in zip(ours, theirs, strict=True)
    ),
)
FIRST_IS_LOWEST = trend(
    "the first is clearly the lowest", lambda ours: all(is_less(ours[0], each) for each in ours[1:])
)
FALLS = trend("the last is clearly below the first, with no rise over a tenth of the fall", falls)
