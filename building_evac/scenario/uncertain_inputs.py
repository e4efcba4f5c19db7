"""Checks the file's `uncertain` against the rest of it, and gives each input's quantiles."""

import math
from dataclasses import dataclass, replace
from typing import Any

from building_evac.errors import InputError
from building_evac.scenario.document import Document
from building_evac.scenario.faults import Faults
from building_evac.scenario.overrides import each_path, is_set_from_outside, with_overrides
from building_evac.scenario.probing import holds_whole_numbers, refusal
from building_evac.scenario.quantile_curves import lognormal, normal, weibull
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.uncertain_schema import UncertainSpec, units_in
from building_evac.scenario.yaml_reader import KeyPath

_NOT_OF_A_RUN = ("uncertain", "variants", "optimise", "project", "criteria", "codes", "notes")
_TINY = 1e-12
_DECIMALS = 6  # so that the figure in runs.csv is exactly the one that was run


@dataclass(frozen=True)
class UncertainInput:
    """One item of the file's `uncertain`.

    Attributes:
        path: As the file has it. Several paths joined by commas take one draw together.
        is_whole: Whether the value is a whole number, as a head count is.
        free_paths: Those of them that are left to the draw, in some place at least.
        pinned: The places that it names, but at which a value set from outside is kept.
    """

    path: str
    spec: UncertainSpec
    is_whole: bool = False
    free_paths: str = ""
    pinned: tuple[KeyPath, ...] = ()

    @property
    def shares(self) -> list[float]:
        """The share of the runs that each item of a `choice` gets."""
        weights = self.spec.weights or self.spec.frequencies or [1.0] * len(self.spec.choice or ())
        return [weight / sum(weights) for weight in weights]

    def value_at(self, quantile: float) -> Any:
        """Return the value that this share of the draws lies below.

        >>> UncertainInput("count", UncertainSpec(uniform=(1, 4)), is_whole=True).value_at(0.8)
        4
        """
        spec, quantile = self.spec, min(max(quantile, _TINY), 1 - _TINY)
        if spec.choice:
            for item, share in zip(spec.choice, self.shares, strict=True):
                if (quantile := quantile - share) < 0:
                    return item
            return spec.choice[-1]  # the shares may add up to a hair under 1
        if self.is_whole and spec.uniform:  # both ends are as likely as any number between
            low, high = math.ceil(spec.uniform[0]), math.floor(spec.uniform[1])
            return low + math.floor(quantile * (high - low + 1))
        value = _value_at(spec, quantile)
        return round(value) if self.is_whole else round(value, _DECIMALS)


def _value_at(spec: UncertainSpec, quantile: float) -> float:
    if spec.uniform:
        return spec.uniform[0] + quantile * (spec.uniform[1] - spec.uniform[0])
    if spec.triangular:
        low, peak, high = spec.triangular
        if quantile * (high - low) < peak - low:
            return low + math.sqrt(quantile * (high - low) * (peak - low))
        return high - math.sqrt((1 - quantile) * (high - low) * (high - peak))
    if spec.normal:
        return float(normal(spec.normal.mean, spec.normal.sd).between(*spec.normal.ends, quantile))
    if given := spec.lognormal:
        return float(lognormal(given.mean, given.sd).between(*given.ends, quantile))
    assert spec.weibull
    return float(
        weibull(spec.weibull.scale, spec.weibull.shape).between(*spec.weibull.ends, quantile)
    )


def resolve_uncertain(spec: FileSpec, faults: Faults) -> tuple[UncertainInput, ...]:
    """Return the inputs that each run draws, and record the faults of the others."""
    document, found, drawn = without_uncertain(faults.document), [], dict[KeyPath, str]()
    for path, distribution in spec.uncertain.items():
        at, each = ("uncertain", path), UncertainInput(path, distribution)
        units = units_in(faults.document.data["uncertain"][path])
        try:
            each = _checked(each, document, unit=units.pop() if units else "")
        except InputError as error:
            faults.add(at, str(error).replace(f"{document.source} (uncertain): ", ""))
            continue
        places = _places(each, document)
        if twice := next((drawn[place] for place in places if place in drawn), None):
            faults.add(at, f"{twice} draws this value already. Drop one of them.")
        drawn |= dict.fromkeys(places, path)
        if pinned := tuple(place for place in places if is_set_from_outside(document, place)):
            faults.warn(at, "it is not drawn where --set, --vary or a variant gives it a value.")
        singles = [replace(each, path=one) for one in each_path({path: None})]
        if free := [one.path for one in singles if not set(_places(one, document)) <= set(pinned)]:
            found.append(replace(each, free_paths=",".join(free), pinned=pinned))
    _check_frequencies(spec, faults)
    return tuple(found)


def without_uncertain(document: Document) -> Document:
    """Return the document with its own values, and nothing left to draw."""
    return replace(document, data={k: v for k, v in document.data.items() if k != "uncertain"})


def _checked(each: UncertainInput, document: Document, *, unit: str) -> UncertainInput:
    """Return the input with its kind known. Raise InputError if the schema refuses its values."""
    spec = each.spec
    for root in (path.partition(".")[0] for path in each_path({each.path: None})):
        if root in _NOT_OF_A_RUN:
            raise InputError(f"`{root}` plays no part in a run, so it cannot be drawn. Drop this.")
    if not spec.choice:
        middle = each.value_at(0.5)
        each = replace(each, is_whole=holds_whole_numbers(document, each.path, near=middle))
    ends = [each.value_at(0), each.value_at(1)] if spec.uniform or spec.triangular else []
    trials = list(spec.choice or [each.value_at(0.5), *ends])
    if unit:  # the schema refuses a unit of the wrong kind
        trials.append(f"{abs(trials[0]):f} {unit}")
    for value in trials:
        if reason := refusal(document, each.path, value, by="uncertain"):
            raise InputError(reason)
    return each


def _places(each: UncertainInput, document: Document) -> list[KeyPath]:
    """Return the key paths that the input sets."""
    blank = replace(document, overridden={})
    changed = with_overrides(blank, each_path({each.path: each.value_at(0.5)})).overridden
    parents = {path[:end] for path in changed for end in range(len(path))}
    return [path for path in changed if path not in parents]


def _check_frequencies(spec: FileSpec, faults: Faults) -> None:
    paths = [path for path, each in spec.uncertain.items() if each.frequencies]
    for path in paths:
        at = ("uncertain", path, "frequencies")
        if path.partition(".")[0] != "tenability":
            faults.add(at, "they are for a choice of fires under `tenability`. Write `weights`.")
        elif (spec.tenability and spec.tenability.frequency is not None) or path != paths[0]:
            faults.add(at, "the fires have a frequency elsewhere too. Give it in one place.")
