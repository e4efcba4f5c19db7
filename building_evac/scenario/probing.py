"""Learns what kind of value a path holds, by asking the schema whether it takes trial values."""

import math
from typing import Any

from building_evac.errors import InputError
from building_evac.scenario.document import Document
from building_evac.scenario.faults import Faults
from building_evac.scenario.overrides import each_path, with_overrides
from building_evac.scenario.validation import validate_document


def refusal(document: Document, paths: str, value: Any, *, by: str = "a trial") -> str | None:
    """Return why the schema refuses this value at these paths, or None if it takes it."""
    try:
        faults = Faults(with_overrides(document, each_path({paths: value}), by=by))
        validate_document(faults)
        faults.raise_any()
    except InputError as error:
        return str(error)
    return None


def holds_whole_numbers(document: Document, paths: str, *, near: float) -> bool:
    """Tell whether the paths take whole numbers near this one, but none of those between."""
    below = math.floor(near)
    takes_whole = any(refusal(document, paths, each) is None for each in (below, below + 1))
    between = near if near != below else below + 0.5
    return takes_whole and all(refusal(document, paths, each) for each in (between, below - 0.5))


def holds_a_length(document: Document, paths: str, *, near: float) -> bool:
    """Tell whether the paths take a length of about this many metres."""
    return refusal(document, paths, f"{abs(near):.3f} m") is None
