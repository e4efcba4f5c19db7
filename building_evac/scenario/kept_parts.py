"""Keeps the costly parts of a scenario, so that a draw rebuilds only those that it changes."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, TypeVar

from building_evac.scenario.faults import Faults
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.yaml_reader import KeyPath

Kept = TypeVar("Kept")

_LEAST_KEPT = 16
# Entries for each item of a `choice`: fire data and available times, with a stair open and shut.
_KEPT_FOR_A_CHOICE = 4
_NOT_OF_THE_BUILDING = {
    *("name", "notes", "people", "alarms", "phased", "tenability", "model", "events"),
    *("variants", "optimise", "uncertain", "project", "criteria", "codes"),
}
_NOT_OF_THE_FIRE_DATA = {"alarm_at", "incapacitation", "aversion", "frequency"}


class KeptParts:
    """The parts used most recently, each with the warnings that making it gave.

    Attributes:
        made: How many parts had to be made so far.
    """

    def __init__(self, spec: FileSpec | None) -> None:
        choices = sum(len(each.choice or ()) for each in spec.uncertain.values()) if spec else 0
        self._most = _LEAST_KEPT + _KEPT_FOR_A_CHOICE * choices
        self._parts = OrderedDict[Hashable, tuple[Any, dict[KeyPath, str]]]()
        self.made = 0

    def get(self, key: Hashable | None, make: Callable[[], Kept], faults: Faults) -> Kept:
        """Return the part with this key, making it if need be. A key of None is never kept."""
        part: Kept
        if found := self._parts.get(key):
            part, warnings = found
            for path, message in warnings.items():
                faults.warn(path, message)
            with suppress(KeyError):  # a worker's other thread may just have dropped it
                self._parts.move_to_end(key)
            return part
        before, part = faults.warned, make()
        if key is not None and not faults.has_errors:
            self._parts[key] = part, {k: v for k, v in faults.warned.items() if k not in before}
            self.made += 1
            if len(self._parts) > self._most:
                self._parts.popitem(last=False)
        return part


def building_key(spec: FileSpec | None) -> Hashable | None:
    """Return all that the zones and doors depend on; None for a faulty file."""
    if spec is None:
        return None
    return spec.model_dump_json(exclude=_NOT_OF_THE_BUILDING, exclude_unset=True), spec.model.cell


def conditions_key(spec: FileSpec, building: Hashable) -> Hashable | None:
    """Return all that the fire data depends on; None if there is none."""
    if spec.tenability is None:
        return None
    given = spec.tenability.model_dump_json(exclude=_NOT_OF_THE_FIRE_DATA)
    return building, given, spec.model.fire is None
