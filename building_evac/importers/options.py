"""Reads the values of the import's options."""

from collections.abc import Sequence

import numpy as np

from building_evac.building.shapes import Floats
from building_evac.errors import InputError, quote, suggest
from building_evac.importers.outlines import are_plausible
from building_evac.scenario import limits
from building_evac.scenario.units import converted
from building_evac.scenario.values import check_number

ROLES = (
    "walls",
    "doors",
    "windows",
    "rooms",
    "walkable",
    "obstacles",
    "stairs",
    "exits",
    "starts",
    "ignore",
)


def parse_point(given: str | Sequence[float], option: str, form: str) -> Floats:
    """Return the numbers of an option of the given form, such as X,Y,WIDTH[,LEVEL]."""
    least, most = (text.count(",") + 1 for text in (form.split("[")[0], form))
    parts = given.split(",") if isinstance(given, str) else given
    try:
        numbers = np.array([converted(each, "m") for each in parts], float)
    except (ValueError, TypeError):
        numbers = np.empty(0)
    if numbers.ndim != 1 or not least <= len(numbers) <= most or not are_plausible(numbers):
        raise InputError(f"{option} {quote(given)}: expected {form}, with decimal points.")
    if len(numbers) > 2:
        try:
            check_number(
                float(numbers[2]), low=limits.NARROWEST_DOOR, high=limits.WIDEST_DOOR, unit="m"
            )
        except ValueError as error:
            raise InputError(f"{option} {quote(given)}: the width {error}") from None
    return numbers


def parse_layer(text: str) -> tuple[str, str, int | None]:
    """Split ROLE=LAYER[@LEVEL].

    >>> parse_layer("walls=A-*@2")
    ('walls', 'A-*', 2)
    """
    role, _, layer = (part.strip() for part in text.partition("="))
    if not layer:
        raise InputError(f"--layer {quote(text)}: expected ROLE=LAYER, as in walls=A-WALL.")
    if role.lower() not in ROLES:
        raise InputError(f"--layer: {quote(role)} is no role. {suggest(role, ROLES)}")
    name, _, level = layer.rpartition("@")
    is_levelled = name and level.removeprefix("-").isdecimal() and len(level) < 5
    return (role.lower(), name, int(level)) if is_levelled else (role.lower(), layer, None)
