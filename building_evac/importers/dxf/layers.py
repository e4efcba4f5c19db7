"""Infers each layer's role and level from its name."""

import re
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

from building_evac.errors import InputError, quote, suggest
from building_evac.importers.dxf.items import DrawingItem
from building_evac.importers.notes import Notes
from building_evac.importers.plan import ReaderOptions

NO_ROLE = "Layers with no role; --layer ROLE=LAYER gives one"
DOOR = re.compile(r"(?<!in)(?<!out)door|t(ü|ue)r|(?<![a-z])porte(?!r)|puerta", re.I)
FOR_VEHICLES = re.compile(r"garage|overhead|roll(er|ing|[ _-]?up)|shutter|loading", re.I)
# The first that matches counts. \b guards words that hide in others, as "roof" in "fireproof".
_ROLES = {
    "ignore": r"anno|te?xt\b|foundation|furn|\b(text|dims?\b|dimen|note|iden|tags?\b|patt|stem|demo"
    r"|ceil|clng|roof)|(exit|ausgang).*(sign|light|route|path|arrow|schild)",
    "walkable": r"walkable|begehbar",
    "starts": r"distribution|\bstart(s|ing|areas?)?\b",
    "doors": rf"{DOOR.pattern}|opening",
    "exits": r"exit|ausgang",
    "windows": r"window|glaz|glass|fenster|fen(ê|e)tre|ventana",
    "stairs": r"(?<!up)(?<!down)stair|strs|trepp|escal",
    "obstacles": r"obstacle|hindernis|column|\bcols|pillar|st(ü|ue)tze|\bgate|barrier",
    "walls": r"wall|w(a|ä|ae)nd|mauer|\bmur|pared|partition|plaster|concr",
    "rooms": r"\b(room|space)|raum|r(ä|ae)ume",
}
ENCLOSING = ("walls", "walkable", "rooms")
_LEVEL = re.compile(
    r"(?:floor|level|lvl|store?y|etage|(?<![a-z])[lf])"
    r"(?:[ _-]?|[ _](?P<minus>-))(?P<number>\d{1,3})"
    r"|^(?P<first>\d{1,3})[ _-]|(?P<upper>\d{1,3})[ ._]?og(?![a-z])"
    r"|(?<![a-z])(?:(?:basement|b|ug)[ _-]?(?P<below>\d{1,2})|(?P<cellar>basement|ug|kg)(?![a-z])"
    r"|(?:ground|gf|eg)(?![a-z]))"
)


class Layer(NamedTuple):
    """A layer's role, such as walls or doors, and its level. Either is None if unknown."""

    role: str | None
    level: int | None


def short(layer: str) -> str:
    """Return a layer's name without the prefix of the external drawing that it came from."""
    return re.split(r"\$\d+\$|\|", layer)[-1]


def role_of(layer: str, options: ReaderOptions) -> str | None:
    """Return the role that `--layer` gives a layer, or else the one that its name tells of."""
    given = [role for role, pattern, _ in options.layers if _matches(pattern, layer)]
    return given[-1] if given else _role_in_name(layer)


@lru_cache(maxsize=4096)
def _role_in_name(layer: str) -> str | None:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_\d]", " ", short(layer)).lower()
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), None)


def classify(items: list[DrawingItem], options: ReaderOptions, notes: Notes) -> dict[str, Layer]:
    """Return the role and level of each of the items' layers, from its name or from `--layer`."""
    names = sorted({item.layer for item in items if item.lines})
    roles = {name: role_of(name, options) for item in items for name in (item.layer, item.host)}
    given: dict[str, int] = {}
    for role, pattern, level in options.layers:
        matching = [name for name in roles if name and _matches(pattern, name)]
        if not matching and role != "ignore":
            raise InputError(
                f"--layer: {quote(pattern)} has no lines. {suggest(pattern, map(short, names))}"
            )
        given |= {} if level is None else dict.fromkeys(matching, level)
    unknown = [name for name in names if roles[name] is None]
    if unknown and not any(roles[name] in ENCLOSING for name in names):
        roles |= dict.fromkeys(unknown, "walls")
        notes.guessed("No layer is named for walls or rooms, so these are walls", *unknown)
        if len(unknown) > 1 and len({re.sub(r"\d+", "#", name) for name in unknown}) == 1:
            given = {
                name: n
                for n, name in enumerate(sorted(unknown, key=lambda name: (len(name), name)))
            }
            notes.guessed("Layers that differ only by a number are floors, from the ground up")
    levels = given or _levels_in_names(roles, names, notes)
    for name in names:
        if roles[name] == "ignore":
            notes.left_out(NO_ROLE, short(name), lasting=False)
        elif roles[name]:
            notes.found(f"Layers of {roles[name]}", short(name))
            if levels and name not in levels:
                notes.guessed("Layers that name no floor are on every floor", short(name))
    return {name: Layer(role, levels.get(name)) for name, role in roles.items()}


def _matches(pattern: str, layer: str) -> bool:
    wanted = pattern.lower()
    return any(n == wanted or fnmatchcase(n, wanted) for n in (layer.lower(), short(layer).lower()))


def _floor_number(layer: str) -> int | None:
    if not (match := _LEVEL.search(short(layer).lower())):
        return None
    if match["below"] or match["cellar"]:
        return -int(match["below"] or 1)
    if match["minus"]:
        return -int(match["number"])
    return int(match["number"] or match["first"] or match["upper"] or 0)


def _levels_in_names(
    roles: dict[str, str | None], drawn: list[str], notes: Notes
) -> dict[str, int]:
    numbers = {name: number for name in roles if (number := _floor_number(name)) is not None}
    if len({numbers[n] for n in drawn if n in numbers and roles[n] in ENCLOSING}) < 2:
        return {}
    order = sorted({numbers[n] for n in drawn if n in numbers and roles[n] not in (None, "ignore")})
    ground = min(order, key=lambda number: (number < 0, abs(number)))
    notes.guessed(f"The numbers in the layers' names are floors, with {ground} on the ground")
    return {n: order.index(k) - order.index(ground) for n, k in numbers.items() if k in order}
