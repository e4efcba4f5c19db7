"""Changes values in a document by dotted path, as `--set` does."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from building_evac.errors import InputError, quote, suggest
from building_evac.scenario.document import Document, plain
from building_evac.scenario.yaml_reader import TEXT_KEYS, KeyPath, parse_yaml


def parse_assignment(text: str) -> tuple[str, Any]:
    """Split PATH=VALUE, reading the value as YAML.

    >>> parse_assignment("stairs.A.width=1.4")
    ('stairs.A.width', 1.4)
    """
    path, equals, value = (part.strip() for part in text.partition("="))
    if not (path and equals and value):
        raise InputError(f"--set {quote(text)}: expected PATH=VALUE, as in stairs.A.width=1.4.")
    if path.rpartition(".")[2] in TEXT_KEYS and value[0] not in "[\"'":
        return path, value
    return path, parse_yaml(value, f"--set {path}")[0]


def with_overrides(document: Document, overrides: Mapping[str, Any]) -> Document:
    """Return a copy with each path set to its value. None removes the key or list item."""
    data = plain(document.data)
    changed, problems = set(document.overridden), []
    for dotted, value in overrides.items():
        try:
            changed.add(_assign(data, dotted.split("."), plain(value)))
        except LookupError as error:
            problems.append(f"{document.source} (--set): {dotted}: {error.args[0]}")
    if problems:
        raise InputError("\n".join(problems))
    return replace(document, data=data, overridden=frozenset(changed))


def _assign(node: Any, words: list[str], value: Any, path: KeyPath = ()) -> KeyPath:
    key: str | int
    if isinstance(node, list):
        key, rest = _find_item(node, words)
    elif isinstance(node, dict):
        key, rest = words[0], words[1:]
        if rest and node.get(key) is None:
            node[key] = {}
    else:
        raise LookupError(
            f"{path[-1]} is {quote(node)}, which has no {words[0]!r} in it. Set it as a whole."
        )
    if rest:
        return _assign(node[key], rest, value, (*path, key))
    if value is not None:
        node[key] = value
        return (*path, key)
    if isinstance(node, dict) and key not in node:
        raise LookupError(f"there is no {key!r} to remove. {suggest(key, node)}")
    del node[key]
    # Later items move up, so the lines on record no longer fit this list.
    return path if isinstance(node, list) else (*path, key)


def _find_item(items: list[Any], words: list[str]) -> tuple[int, list[str]]:
    names = [str(item.get("name", "")) if isinstance(item, dict) else "" for item in items]
    for length in range(len(words), 0, -1):  # a name may itself contain dots
        if (name := ".".join(words[:length])) and name in names:
            return names.index(name), words[length:]
    if words[0] in map(str, range(len(items))):
        return int(words[0]), words[1:]
    choices = [name or str(index) for index, name in enumerate(names)]
    raise LookupError(f"the list has no item {words[0]!r}. {suggest(words[0], choices)}")
