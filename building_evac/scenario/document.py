"""A building file's raw data, with the file and line that each value came from."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from building_evac.errors import InputError, quote
from building_evac.scenario import limits
from building_evac.scenario.floor_paths import floor_label
from building_evac.scenario.text import read_text
from building_evac.scenario.yaml_reader import KeyPath, parse_yaml

_SHAPE_KEYS = ("rect", "polygon", "wkt")


class CopyName(str):
    """In a key path, the name of a template's copy. The placement is before it, the part after."""


def as_written(path: KeyPath) -> KeyPath:
    """Return where a value stands in the file: in its template, if it is part of a copy."""
    marks = [n for n, part in enumerate(path) if isinstance(part, CopyName)]
    return path[marks[-1] + 1 :] if marks else path


@dataclass(frozen=True)
class Document:
    """A building file's data, before any check of its meaning."""

    data: dict[str, Any]
    source: str
    folder: Path
    lines: Mapping[KeyPath, int] = field(default_factory=dict)
    overridden: Mapping[KeyPath, str] = field(default_factory=dict)  # by what, as in "--set"
    warnings: tuple[str, ...] = ()
    starts_at: int = 0  # leading keys that messages leave out, when one part is checked alone
    # What was read from the files that it names. Its copies share this, so none reads them again.
    tables: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)

    def line(self, path: KeyPath) -> int:
        """Return the line of the value, or of the nearest thing around it; 0 if unknown."""
        path = as_written(path)
        known = (path[:end] for end in range(len(path), -1, -1) if path[:end] in self.lines)
        return self.lines.get(next(known, ()), 0)

    def place(self, path: KeyPath) -> str:
        """Name a value's place, as in `tower.yaml:12: stairs.A.width`."""
        if (written := as_written(path)) != path:
            return f"{self.place(written)} ({self._placement(path)})"
        changers = [by for at, by in self.overridden.items() if path[: len(at)] == at]
        if changers:
            origin = f"{self.source} ({changers[-1]})"
        else:
            origin = f"{self.source}:{line}" if (line := self.line(path)) else self.source
        return f"{origin}: {self._dotted(path)}" if path else origin

    def _placement(self, path: KeyPath) -> str:
        marks = [n for n, part in enumerate(path) if isinstance(part, CopyName)]
        name, placement = "-".join(str(path[n]) for n in marks), path[: marks[0]]
        line = f" on line {self.line(placement)}" if self.line(placement) else ""
        return f"placed as {name[:60]} by {self._dotted(placement)}{line}"

    def _dotted(self, path: KeyPath) -> str:
        words, node = list[str](), self.data
        for part in path:
            try:
                node = node[part]  # type: ignore[index]
            except (KeyError, IndexError, TypeError):
                node = {}
            name = node.get("name") if isinstance(node, dict) and isinstance(part, int) else None
            if words == ["floors"] and self.data.get("storeys"):
                name = floor_label(node)
            words.append((name if name and isinstance(name, str) else str(part))[:60])
        return ".".join(words[self.starts_at :])


def read_document(source: str | Path | Mapping[str, Any]) -> Document:
    """Read a file, or take a private copy of a dict."""
    if isinstance(source, Mapping):
        return Document(plain(source), getattr(source, "source_name", "<dict>"), Path.cwd())
    path = Path(source)
    warnings: list[str] = []
    data, lines = parse_yaml(read_text(path, warnings), str(path))
    if not isinstance(data, dict):
        found = "is empty" if data is None else f"holds {quote(data)}"
        raise InputError(
            f"{path}:1: the file {found}, where keys such as `floors:` were expected. "
            "`building-evac new` writes a file to start from."
        )
    return Document(plain(data), str(path), path.absolute().parent, lines, warnings=tuple(warnings))


def plain(data: Any) -> Any:
    """Copy data into unshared dicts, lists and Python numbers, within the size limits.

    Shapely's geometry becomes what a file would have in its place.
    """
    values = 0

    def copy(node: Any, depth: int) -> Any:
        nonlocal values
        values += 1
        if depth > limits.NESTING or values > limits.VALUES:
            raise InputError(
                f"The description passes the limit of {limits.NESTING} levels of nesting or "
                f"{limits.VALUES:,} values. Check that no list, dict or alias contains itself."
            )
        if isinstance(node, Mapping):
            pairs = (_keyed_shape(str(key), item) for key, item in node.items())
            return {key: copy(item, depth + 1) for key, item in pairs}
        if hasattr(node, "geom_type"):
            return copy(_from_shapely(node), depth)
        if hasattr(node, "tolist"):  # numpy's arrays and scalars
            node = node.tolist()
        if isinstance(node, Iterable) and not isinstance(node, str | bytes | Set):
            return [copy(item, depth + 1) for item in node]
        return str(node) if isinstance(node, Path) else node

    return copy(data, 0)


def _keyed_shape(key: str, value: Any) -> tuple[str, Any]:
    """Return a key and its value as a file would have them, if the value is shapely's."""
    if key == "obstacles" and hasattr(value, "geom_type"):
        return key, [value]
    if key not in _SHAPE_KEYS or not hasattr(value, "geom_type"):
        return key, value
    if key == "polygon" and value.geom_type == "Polygon" and not value.interiors:
        return key, [corner[:2] for corner in value.exterior.coords][:-1]
    return "wkt", value.wkt


def _from_shapely(geometry: Any) -> Any:
    if geometry.geom_type in ("Point", "LineString") and not geometry.is_empty:
        points = [point[:2] for point in geometry.coords]
        return points[0] if geometry.geom_type == "Point" else points
    return {"polygon": geometry}
