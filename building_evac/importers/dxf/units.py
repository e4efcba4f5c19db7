"""Decides a drawing's unit, by checking the stated one against the sizes of what is drawn."""

import numpy as np

from building_evac.errors import InputError
from building_evac.importers.dxf.items import ItemsByRole
from building_evac.importers.dxf.layers import ENCLOSING
from building_evac.importers.dxf.swings import ANY_LEAF, USUAL_LEAF, swings
from building_evac.importers.notes import Notes
from building_evac.importers.plan import METRES_IN
from building_evac.importers.sources import PlanFile

_INCH, _SURVEY_FOOT = METRES_IN["in"], 1200 / 3937  # m, by definition
# The name and the metres of each $INSUNITS code, from the DXF reference. 0 is no unit.
_INSUNITS = {
    **{
        code: (n, METRES_IN[n])
        for code, n in ((1, "in"), (2, "ft"), (4, "mm"), (5, "cm"), (6, "m"))
    },
    3: ("miles", 63_360 * _INCH),
    7: ("km", 1e3),
    8: ("microinches", 1e-6 * _INCH),
    9: ("mils", 1e-3 * _INCH),
    10: ("yards", 36 * _INCH),
    11: ("ångströms", 1e-10),
    12: ("nm", 1e-9),
    13: ("microns", 1e-6),
    14: ("dm", 0.1),
    15: ("decametres", 10.0),
    16: ("hectometres", 100.0),
    17: ("gigametres", 1e9),
    18: ("astronomical units", 1.495978707e11),
    19: ("light years", 9.4607304725808e15),
    20: ("parsecs", 3.085677581491367e16),
    21: ("US survey feet", _SURVEY_FOOT),
    22: ("US survey inches", _SURVEY_FOOT / 12),
    23: ("US survey yards", _SURVEY_FOOT * 3),
    24: ("US survey miles", _SURVEY_FOOT * 5280),
}
_POSSIBLE_SPAN = (2.5, 2000)  # m
_USUAL_SPAN = (8, 300)
_ENOUGH_SWINGS = 3  # fewer small arcs may be handles or rounded corners


def metres_per_unit(roles: ItemsByRole, code: int, source: PlanFile, notes: Notes) -> float:
    """Return the metres in one unit of a drawing whose `$INSUNITS` is `code`."""
    lines = [
        line
        for role in ENCLOSING
        for item in roles[role]
        if role == "walls" or not item.block
        for line in item.lines
    ] or [line for role in ("walkable", "rooms") for item in roles[role] for line in item.lines]
    span = float(np.ptp(np.concatenate(lines), axis=0).max())
    radii = [swing.radius for item in roles["doors"] for swing in swings(item)]
    radius = float(np.median(radii)) if radii else 0.0
    by_doors = [
        unit
        for unit, metres in METRES_IN.items()
        if _within(radius * metres, USUAL_LEAF) and _within(span * metres, _POSSIBLE_SPAN)
    ]
    claimed, scale = _INSUNITS.get(code, ("", 0.0))
    is_many, is_large = len(radii) >= _ENOUGH_SWINGS, radius * scale > ANY_LEAF[1]
    if not is_many:
        by_doors = [unit for unit in by_doors if _within(span * METRES_IN[unit], _USUAL_SPAN)]
    is_absurd = is_large or (is_many and radius * scale < USUAL_LEAF[0])
    if _within(span * scale, _POSSIBLE_SPAN) and not (by_doors and is_absurd):
        notes.found(f"{source.path.name} is in {claimed}, and {span * scale:.1f} m across")
        if is_large:
            sentence = f"The doors' leaves are {radius * scale:.1f} m wide; if not, give --units"
            notes.guessed(sentence, lasting=True)
        return scale
    says = f"says {claimed}" if claimed else "gives no units"
    by_size = [unit for unit in ("m", "mm") if _within(span * METRES_IN[unit], _USUAL_SPAN)]
    if not (by_size or (by_doors and is_many)):
        raise InputError(
            f"{source.path}: it {says}, and is {span:,.6g} across. Give its --units: "
            f"{', '.join(METRES_IN)}."
        )
    unit = (by_doors or by_size)[0]
    notes.guessed(
        f"{source.path.name} {says}, but its {'doors fit' if by_doors else 'size fits'} `{unit}`, "
        f"and it is {span * METRES_IN[unit]:.1f} m across; --units gives others",
        lasting=bool(claimed) or not by_doors,
    )
    return METRES_IN[unit]


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]
