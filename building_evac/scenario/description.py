"""A building described from Python. Each class takes the keys of its part of a building file.

Editors and mypy read the arguments' types from description.pyi, which is made from the schema.
"""

import io
import os
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from building_evac.files import replacing, require_writable_file
from building_evac.scenario.document import Document
from building_evac.scenario.faults import Faults
from building_evac.scenario.part import Part
from building_evac.scenario.schema import DoorSpec, FileSpec, FloorSpec, GroupSpec, RoomSpec
from building_evac.scenario.stair_schema import StairSpec
from building_evac.scenario.strategy_schema import LiftSpec
from building_evac.scenario.validation import validate_document

_FILE_KEYS = ("csv", "cfast", "fds")


class Room(Part, spec=RoomSpec, home=("floors", 0, "rooms", 0)):
    """A room or corridor. Its shape and its obstacles may be shapely polygons.

    Example:
        >>> import shapely
        >>> import building_evac as be
        >>> be.Room(name="hall", polygon=shapely.Polygon([(0, 0), (8, 0), (0, 6)]))["polygon"]
        [[0.0, 0.0], [8.0, 0.0], [0.0, 6.0]]
    """


class Door(Part, spec=DoorSpec, home=("floors", 0, "doors", 0)):
    """A door between two zones, or an exit to the outside.

    Example:
        >>> import building_evac as be
        >>> be.Door(name="out", at=(8, 3), width="900 mm", exit=True)
        Door(name='out', at=[8, 3], width='900 mm', exit=True)
    """


class Floor(Part, spec=FloorSpec, home=("floors", 0)):
    """The plan of one level, or of several that are alike.

    Example:
        >>> import building_evac as be
        >>> office = be.Room(name="office", rect=(0, 0, 40, 30))
        >>> be.Floor(levels="1..19", height=3.6, rooms=[office])
        Floor(levels='1..19', height=3.6, rooms=[{'name': 'office', 'rect': [0, 0, 40, 30]}])
    """


class Stair(Part, spec=StairSpec, home=("stairs", 0)):
    """A stair, ramp or escalator.

    Example:
        >>> import building_evac as be
        >>> be.Stair(name="A", levels="G..19", at=(0, 15), direction=180, width=1.2)["levels"]
        'G..19'
    """


class Lift(Part, spec=LiftSpec, home=("lifts", 0)):
    """A bank of evacuation lifts.

    Example:
        >>> import building_evac as be
        >>> be.Lift(name="high", levels=range(10, 13), at=(20, 10), cars=2)["levels"]
        [10, 11, 12]
    """


class Group(Part, spec=GroupSpec, home=("people", 0)):
    """A group of people. The file's key `in` is the argument `in_`.

    Example:
        >>> import building_evac as be
        >>> dict(be.Group(in_="office", count={"uniform": [60, 80]}))
        {'in': 'office', 'count': {'uniform': [60, 80]}}
    """


class Description(Part, spec=FileSpec, home=()):
    """A whole building, as a file would describe it.

    It and its parts take the file's keys as arguments. Each raises InputError at once for a bad
    value. `load` then checks the geometry.

    Example:
        >>> import building_evac as be
        >>> hall = be.Room(name="hall", rect=(0, 0, 8, 5))
        >>> door = be.Door(name="out", at=(8, 2.5), width=1.0, exit=True)
        >>> description = be.Description(
        ...     floors=[be.Floor(levels=0, rooms=[hall], doors=[door])],
        ...     people=[be.Group(in_="hall", count=20)],
        ... )
        >>> be.load(description).people
        20
    """

    def _check(self) -> None:
        validate_document(faults := Faults(Document(self._data, self.source_name, Path.cwd())))
        faults.raise_any()

    def to_yaml(self) -> str:
        """Return the building as the text of a YAML file."""
        return _as_yaml(self._data)

    def save(self, path: str | Path) -> None:
        """Write the building to a .yaml file, and replace any file that is there.

        The paths of its data files are rewritten relative to the new file, so that it still loads.
        """
        require_writable_file(Path(path), (".yaml", ".yml"))
        data, folder = dict(self), Path(path).parent
        _move_files(folder, [data.get("tenability"), data.get("people")])
        for drawn, distribution in (data.get("uncertain") or {}).items():
            if "choice" in distribution:
                distribution["choice"] = _value_seen_from(folder, drawn, distribution["choice"])
        for changes in (variant.get("set") or {} for variant in data.get("variants") or ()):
            for changed, value in changes.items():
                changes[changed] = _value_seen_from(folder, changed, value)
        with replacing(Path(path)) as (draft,):
            draft.write_text(_as_yaml(data), encoding="utf-8")


def _value_seen_from(folder: Path, dotted_path: str, value: Any) -> Any:
    """Return a value that is set at this path, with its data files as seen from this folder."""
    if dotted_path.rpartition(".")[2] in _FILE_KEYS:
        return _seen_from(folder, value)
    _move_files(folder, value)
    return value


def _move_files(folder: Path, node: Any) -> None:
    """Rename the data files anywhere within the node, as seen from this folder."""
    if isinstance(node, list):
        for item in node:
            _move_files(folder, item)
    elif isinstance(node, dict):
        for key, item in node.items():
            if key in _FILE_KEYS:
                node[key] = _seen_from(folder, item)
            elif key not in ("rooms", "where", "stair", "exit"):  # their keys are users' names
                _move_files(folder, item)


def _seen_from(folder: Path, named: Any) -> Any:
    """Return a file's name, or a list of them, as from this folder instead of the working one."""
    if isinstance(named, list):
        return [_seen_from(folder, each) for each in named]
    if not isinstance(named, str) or Path(named).is_absolute():
        return named
    try:
        return Path(os.path.relpath(Path(named).resolve(), folder.resolve())).as_posix()
    except ValueError:  # they are on different drives
        return str(Path(named).resolve())


def _as_yaml(data: dict[str, Any]) -> str:
    writer, text = YAML(typ="safe", pure=True), io.StringIO()
    writer.representer.sort_base_mapping_type_on_output = False
    writer.width = 100
    writer.dump(data, text)
    return text.getvalue()
