"""Changes values in a document by dotted path, as `--set` does."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from building_evac.errors import InputError, printable, quote, suggest
from building_evac.scenario.document import Document, plain
from building_evac.scenario.floor_paths import find_floor, floor_label
from building_evac.scenario.yaml_reader import NULLS, KeyPath, holds_text, parse_yaml

_NAMED = ("rooms", "doors", "stairs", "lifts", "people", "seating", "place")
_LISTS = (*_NAMED, "obstacles", "areas", "events", "alarms", "sources", "criteria")


def parse_assignment(text: str) -> tuple[str, Any]:
    """Split PATH=VALUE, reading the value as YAML.

    >>> parse_assignment("stairs.A.width=1.4")
    ('stairs.A.width', 1.4)
    """
    path, equals, value = (part.strip() for part in text.partition("="))
    if not (path and equals and value):
        raise InputError(f"--set {quote(text)}: expected PATH=VALUE, as in stairs.A.width=1.4.")
    *before, key = path.split(".")
    # Further up, a word may be an item's name: `doors.stair.width` holds no share of a stair.
    at = ("where", key) if before[-2:] == ["arrivals", "where"] else (key,)
    if holds_text(at) and value[0] not in "[{\"'" and value not in NULLS:
        return path, value
    return path, parse_yaml(value, f"--set {path}", at)[0]


def with_overrides(
    document: Document,
    overrides: Mapping[str, Any],
    *,
    by: str = "--set",
    keeping: Iterable[KeyPath] = (),
) -> Document:
    """Return a copy with each path set to its value. `by` is what messages say changed it.

    None removes a key or list item, a mapping under a new name adds an item, and `*` stands for
    every item that the rest of the path is found in. The places in `keeping` stay as they were.
    """
    data = plain(document.data)
    changed, problems, warnings = dict(document.overridden), [], list(document.warnings)
    for dotted, value in overrides.items():
        notes: list[str] = []
        try:
            words = _with_floor_found(data, str(dotted).split("."), notes)
            changed |= dict.fromkeys(_assign(data, words, value, ()), by)
        except LookupError as error:
            advice = _advice_on_copies(data, str(dotted))
            problems.append(f"{document.source} ({by}): {dotted}: {error.args[0]}{advice}")
        warnings += [printable(f"{document.source} ({by}): {dotted}: {note}") for note in notes]
    if problems:
        raise InputError(printable("\n".join(problems)))
    for path in keeping:
        _restore(data, document.data, path)
    return replace(document, data=data, overridden=changed, warnings=tuple(warnings))


def _advice_on_copies(data: dict[str, Any], dotted: str) -> str:
    """Return the path that does exist, if this one asks a floor for a part of a template."""
    asked = re.fullmatch(r"floors\..+?\.(rooms|doors)\.(.+)", dotted)
    templates = data.get("templates")
    if not (asked and isinstance(templates, dict)):
        return ""
    for template, contents in templates.items():
        parts = contents.get(asked[1]) if isinstance(contents, dict) else None
        for part in parts if isinstance(parts, list) else ():
            if isinstance(part, dict) and f"-{part.get('name')}." in f"{asked[2]}.":
                path = f"templates.{template}.{asked[1]}.{part.get('name')}"
                return f" A copy changes with its template, as in {path}."
    return ""


def _with_floor_found(data: dict[str, Any], words: list[str], notes: list[str]) -> list[str]:
    """Return the words of a path, with a floor's position in place of its storeys' names."""
    floors = data.get("floors") if data.get("storeys") else None
    if words[0] != "floors" or not words[1:] or not isinstance(floors, list):
        return words
    if found := find_floor(data, words[1:], notes):
        return ["floors", str(found[0]), *found[1]]
    if words[2:] and words[1] not in ("*", *map(str, range(len(floors)))):
        choices = suggest(words[1], map(floor_label, floors))
        raise LookupError(f"no item of `floors` has the storey {words[1]!r}. {choices}")
    return words


def _restore(node: Any, original: Any, path: KeyPath) -> None:
    *parents, key = path
    with suppress(LookupError, TypeError):  # half of a scissor has no place of its own
        for parent in parents:
            node, original = node[parent], original[parent]
        if isinstance(original, dict) and key not in original:
            del node[key]
        else:
            node[key] = plain(original[key])


def each_path(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values by single paths, given keys that may join several with commas."""
    return {path.strip(): value for key, value in values.items() for path in key.split(",")}


def is_set_from_outside(document: Document, path: KeyPath) -> bool:
    """Tell whether an override gave this value, a part of it, or a mapping that holds it."""
    if any(at[: len(path)] == path for at in document.overridden):
        return True
    node: Any = document.data
    is_inside = False
    for depth, key in enumerate(path):
        is_inside |= isinstance(node, dict) and path[:depth] in document.overridden
        try:
            node = node[key]
        except (LookupError, TypeError):
            return False
    return is_inside


def _close_half_of_scissor(data: dict[str, Any], words: list[str], value: Any) -> list[KeyPath]:
    """Carry out `stairs.S1.closed` as an event, since a scissor's two stairs are one item."""
    name, stairs = ".".join(words[1:-1]), data.get("stairs")
    if (words[0], words[-1]) != ("stairs", "closed") or not isinstance(stairs, list):
        return []
    for index, stair in enumerate(stairs):
        is_scissor = isinstance(stair, dict) and stair.get("shape") == "scissor"
        if is_scissor and name in (f"{stair.get('name')}1", f"{stair.get('name')}2"):
            if not isinstance(value, bool):
                raise LookupError(f"{quote(value)} is neither true nor false. Write one of those.")
            if stair.get("closed") and not value:
                raise LookupError("the whole scissor has `closed: true`. Drop that first.")
            if value:
                _assign(data, ["events", "new"], {"time": 0, "close": name}, ())
            return [("stairs", index, "closed", name)]
    return []


def _holds_a_list(path: KeyPath, key: str) -> bool:
    """Tell whether the key is a list here. Some parts of a file use the same word for a mapping."""
    has_mappings = path in (("model",), ("codes",)) or path[:2] == ("tenability", "sources")
    return key in _LISTS and not has_mappings


def _assign(node: Any, words: list[str], value: Any, path: KeyPath) -> list[KeyPath]:
    if not path and (changed := _close_half_of_scissor(node, words, value)):
        return changed
    if isinstance(node, list):
        return _assign_in_list(node, words, value, path)
    if not isinstance(node, dict):
        raise LookupError(
            f"{path[-1]} is {quote(node)}, which has no {words[0]!r} in it. Set it as a whole."
        )
    if path == ("uncertain",) and not _find_name(list(node), words):
        words = [".".join(words)]  # its keys are paths themselves
    index, rest = _find_name(list(node), words) or (None, words[1:])
    key = words[0] if index is None else list(node)[index]
    if rest and node.get(key) is None:
        fresh: Any = [] if _holds_a_list(path, key) else {}
        changed = _assign(fresh, rest, value, (*path, key))
        node[key] = fresh
        return [(*path, key), *changed]
    if rest:
        return _assign(node[key], rest, value, (*path, key))
    if value is not None:
        if key not in (pair := plain({key: value})):  # a shapely polygon may need `wkt`
            node.pop(key, None)
        node.update(pair)
    elif key in node:
        del node[key]
    else:
        raise LookupError(f"there is no {key!r} to remove. {suggest(key, node)}")
    return [(*path, key)]


def _assign_in_list(items: list[Any], words: list[str], value: Any, path: KeyPath) -> list[KeyPath]:
    if words[0] == "*" and items:
        return _assign_in_each(items, words[1:], value, path)
    names = [str(item.get("name", "")) if isinstance(item, dict) else "" for item in items]
    found = _find_item(names, words)
    if found is None and isinstance(value, Mapping) and len(words) == 1:
        items.append({"name": words[0], **plain(value)} if path[-1] in _NAMED else plain(value))
        return [(*path, len(items) - 1)]
    if found is None:
        choices = [name or str(index) for index, name in enumerate(names)]
        raise LookupError(f"the list has no item {words[0]!r}. {suggest(words[0], choices)}")
    index, rest = found
    if rest:
        return _assign(items[index], rest, value, (*path, index))
    if value is None:
        del items[index]
        return [path]  # later items move up, so the lines on record no longer fit this list
    keeps_name = names[index] and isinstance(value, Mapping)
    items[index] = {"name": names[index], **plain(value)} if keeps_name else plain(value)
    return [(*path, index)]


def _assign_in_each(items: list[Any], rest: list[str], value: Any, path: KeyPath) -> list[KeyPath]:
    if not rest:
        raise LookupError("`*` needs a key after it, as in stairs.*.width.")
    changed, misses = [], []
    for index, item in enumerate(items):
        try:
            changed += _assign(item, rest, value, (*path, index))
        except LookupError as miss:
            misses.append(miss)
    if not changed:
        raise misses[-1]
    return changed


def _find_name(names: list[str], words: list[str]) -> tuple[int, list[str]] | None:
    """Return the index of the name that the words begin with, and the words after it."""
    for length in range(len(words), 0, -1):  # a name may itself contain dots
        if (name := ".".join(words[:length])) and name in names:
            return names.index(name), words[length:]
    return None


def _find_item(names: list[str], words: list[str]) -> tuple[int, list[str]] | None:
    if found := _find_name(names, words):
        return found
    return (int(words[0]), words[1:]) if words[0] in map(str, range(len(names))) else None
