"""Validates a document against the schema, and writes out its templates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from building_evac.errors import quote
from building_evac.scenario.faults import Faults, ItemKind
from building_evac.scenario.model_schema import ModelSpec
from building_evac.scenario.schema import (
    DoorSpec,
    EventSpec,
    FileSpec,
    FloorSpec,
    GroupSpec,
    RoomSpec,
    TemplateSpec,
)
from building_evac.scenario.schema_errors import record
from building_evac.scenario.stair_schema import StairSpec
from building_evac.scenario.storeys import Storeys, storey_names
from building_evac.scenario.strategy_schema import LiftSpec
from building_evac.scenario.template_schema import PlaceSpec
from building_evac.scenario.templates import Contents, Templates
from building_evac.scenario.yaml_reader import KeyPath

SpecType = TypeVar("SpecType", bound=BaseModel)


@dataclass(frozen=True)
class FloorParts:
    """A floor, with its valid rooms and doors by key path, those of its templates included."""

    spec: FloorSpec
    rooms: dict[KeyPath, RoomSpec]
    doors: dict[KeyPath, DoorSpec]


@dataclass(frozen=True)
class ValidItems:
    """The valid items of a file, each under its key path.

    Attributes:
        whole: The file as one object; None if any of it is faulty. The other items can then
            still be checked against each other.
    """

    whole: FileSpec | None
    floors: dict[KeyPath, FloorParts]
    stairs: dict[KeyPath, StairSpec]
    lifts: dict[KeyPath, LiftSpec]
    people: dict[KeyPath, GroupSpec]
    events: dict[KeyPath, EventSpec]
    model: ModelSpec
    storeys: Storeys | None = None


def validate_document(faults: Faults) -> ValidItems:
    """Validate the document, record its faults, and return the items that are valid."""
    data, storeys = faults.document.data, _storeys(faults)
    try:
        whole = FileSpec.model_validate(data, context=storeys)
    except ValidationError as error:
        record(error.errors(), faults)
    else:
        return _of_a_valid_file(whole, storeys, faults)
    if any(key not in FileSpec.model_fields for key in data):
        faults.damaged.add("zones")  # it may be a misspelt `floors` or `stairs`
    try:
        model = ModelSpec.model_validate(data.get("model", {}), context=storeys)
    except ValidationError:
        model = ModelSpec()
    salvage = _Salvage(storeys, faults)
    return ValidItems(
        whole=None,
        floors=dict(salvage.floors()),
        stairs=salvage.items(StairSpec, data, ("stairs",), "zones"),
        lifts=salvage.items(LiftSpec, data, ("lifts",), "doors"),
        people=salvage.items(GroupSpec, data, ("people",)),
        events=salvage.items(EventSpec, data, ("events",)),
        model=model,
        storeys=storeys,
    )


def _storeys(faults: Faults) -> Storeys | None:
    """Return the file's storeys. No level can be read without them, so a fault here is fatal."""
    given, ground = map(faults.document.data.get, ("storeys", "ground"))
    if given is None:
        if ground is not None:
            message = f"{quote(ground)} is to name one of the `storeys`, but there are none."
            raise faults.fatal(("ground",), f"{message} List them, or drop `ground`.")
        return None
    try:
        names = storey_names(given)
    except ValueError as error:
        raise faults.fatal(("storeys",), str(error)) from None
    try:
        return Storeys(names, ground)
    except ValueError as error:
        raise faults.fatal(("ground",), str(error)) from None


def _by_path(items: tuple[SpecType, ...], *path: str | int) -> dict[KeyPath, SpecType]:
    return {(*path, index): item for index, item in enumerate(items)}


def _contents(spec: FloorSpec | TemplateSpec, *path: str | int) -> Contents:
    return Contents(*(_by_path(getattr(spec, key), *path, key) for key in Contents._fields))


def _floor(spec: FloorSpec, contents: Contents, templates: Templates) -> FloorParts:
    rooms, doors, _ = templates.written_out(contents)
    parts = {"rooms": tuple(rooms.values()), "doors": tuple(doors.values()), "place": ()}
    return FloorParts(spec.model_copy(update=parts), rooms, doors)


def _of_a_valid_file(whole: FileSpec, storeys: Storeys | None, faults: Faults) -> ValidItems:
    templates = Templates(
        {name: _contents(each, "templates", name) for name, each in whole.templates.items()}, faults
    )
    floors = {
        path: _floor(each, _contents(each, *path), templates)
        for path, each in _by_path(whole.floors, "floors").items()
    }
    templates.check_unplaced()
    written_out = {"floors": tuple(each.spec for each in floors.values()), "templates": {}}
    lists = {
        key: _by_path(getattr(whole, key), key) for key in ("stairs", "lifts", "people", "events")
    }
    return ValidItems(
        whole.model_copy(update=written_out), floors, model=whole.model, storeys=storeys, **lists
    )


class _Salvage:
    """Finds the valid items of a faulty file one by one, so that a bad door hides no floor."""

    def __init__(self, storeys: Storeys | None, faults: Faults) -> None:
        self._storeys, self._faults = storeys, faults

    def floors(self) -> Iterator[tuple[KeyPath, FloorParts]]:
        floors, given = map(self._faults.document.data.get, ("floors", "templates"))
        if not floors or not isinstance(floors, list):
            raise self._faults.error()
        named = given.items() if isinstance(given, dict) else ()
        templates = Templates(
            {name: self._contents(each, "templates", name) for name, each in named}, self._faults
        )
        empty: dict[str, Any] = {key: [] for key in Contents._fields}
        bare = [item | empty if isinstance(item, dict) else 0 for item in floors]
        for path, spec in self.items(FloorSpec, {"floors": bare}, ("floors",), "zones").items():
            yield path, _floor(spec, self._contents(floors[int(path[-1])], *path), templates)

    def _contents(self, given: Any, *path: str | int) -> Contents:
        if path[0] == "templates" and not (
            isinstance(given, dict) and given.keys() <= set(Contents._fields)
        ):
            self._faults.damaged.update(["zones", "doors"])
        given = given if isinstance(given, dict) else {}
        return Contents(
            self.items(RoomSpec, given, (*path, "rooms"), "zones"),
            self.items(DoorSpec, given, (*path, "doors"), "doors"),
            self.items(PlaceSpec, given, (*path, "place"), "zones", "doors"),
        )

    def items(
        self, kind: type[SpecType], parent: Any, path: KeyPath, *parts: ItemKind
    ) -> dict[KeyPath, SpecType]:
        """Return the valid items of a list. If any is not, these `parts` count as damaged."""
        items = parent.get(path[-1], [])
        valid = {}
        for index, item in enumerate(items if isinstance(items, list) else [None]):
            try:
                valid[(*path, index)] = kind.model_validate(item, context=self._storeys)
            except ValidationError:
                self._faults.damaged.update(parts)
        return valid
