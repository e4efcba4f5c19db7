"""Made by `tools/update_docs.py schema`. Do not edit."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, Protocol

class _Geometry(Protocol):
    @property
    def wkt(self) -> str: ...

class _Part(Mapping[str, Any]):
    def __getitem__(self, key: str) -> Any: ...
    def __iter__(self) -> Any: ...
    def __len__(self) -> int: ...

class Room(_Part):
    """A room or corridor. Its shape and its obstacles may be shapely polygons."""

    def __init__(
        self,
        *,
        rect: Sequence[float | str] | _Geometry | None = ...,
        polygon: Sequence[Sequence[float | str]] | _Geometry | None = ...,
        wkt: str | _Geometry | None = ...,
        name: str | float,
        kind: Literal["room", "corridor"] = ...,
        cell: float | str | None = ...,
        obstacles: Sequence[Mapping[str, Any] | _Geometry] | _Geometry = ...,
        model: Mapping[str, Any] | None = ...,
        refuge: Mapping[str, Any] | None = ...,
        protected: bool | Literal["yes", "no"] = ...,
        seating: Sequence[Mapping[str, Any]] = ...,
        areas: Sequence[Mapping[str, Any]] = ...,
    ) -> None: ...

class Door(_Part):
    """A door between two zones, or an exit to the outside."""

    def __init__(
        self,
        *,
        name: str | float,
        at: Sequence[float | str] | _Geometry,
        width: float | str,
        exit: bool | Literal["yes", "no"] = ...,
        closed: bool | Literal["yes", "no"] = ...,
        flow: float | None = ...,
        towards: str | float | None = ...,
        known: float = ...,
        swing: str | float | None = ...,
        self_closing: bool | Literal["yes", "no"] = ...,
    ) -> None: ...

class Floor(_Part):
    """The plan of one level, or of several that are alike."""

    def __init__(
        self,
        *,
        levels: float | str | Sequence[float | str],
        height: float | str = ...,
        rooms: Sequence[Room | Mapping[str, Any]] = ...,
        doors: Sequence[Door | Mapping[str, Any]] = ...,
        place: Sequence[Mapping[str, Any]] = ...,
    ) -> None: ...

class Stair(_Part):
    """A stair, ramp or escalator."""

    def __init__(
        self,
        *,
        name: str | float,
        levels: float | str | Sequence[float | str],
        at: Sequence[float | str] | _Geometry | None = ...,
        direction: float | None = ...,
        flights: Sequence[Mapping[str, Any]] = ...,
        width: float | str,
        riser: float | str = ...,
        tread: float | str = ...,
        shape: Literal["dog-leg", "straight", "scissor"] = ...,
        landing: float | str | None = ...,
        half_landing: float | str | None = ...,
        well: float | str = ...,
        turn: Literal["left", "right"] = ...,
        kind: Literal["stair", "ramp", "escalator"] = ...,
        flow: float | None = ...,
        length: float | str | None = ...,
        runs: Literal["up", "down"] | None = ...,
        speed: float | str = ...,
        walk: bool | Literal["yes", "no"] = ...,
        closed: bool | Literal["yes", "no"] = ...,
        handrails: float | str = ...,
        central_handrail: bool | Literal["yes", "no"] = ...,
    ) -> None: ...

class Lift(_Part):
    """A bank of evacuation lifts."""

    def __init__(
        self,
        *,
        name: str | float,
        levels: float | str | Sequence[float | str],
        discharge: float | str = ...,
        at: Sequence[float | str] | _Geometry,
        width: float | str = ...,
        cars: int = ...,
        capacity: int = ...,
        wheelchair_places: int = ...,
        speed: float | str = ...,
        acceleration: float = ...,
        door_time: float | str = ...,
        first_two_time: float | str = ...,
        load_time: float | str = ...,
        unload_time: float | str = ...,
        inefficiency: float = ...,
        service: Literal["top-down", "shuttle"] = ...,
        riders: str | float | Sequence[str | float] = ...,
        start: float | str = ...,
    ) -> None: ...

class Group(_Part):
    """A group of people. The file's key `in` is the argument `in_`."""

    def __init__(
        self,
        *,
        follows: float | str = ...,
        tiring: float = ...,
        name: str | float | None = ...,
        in_: str | float | Sequence[str | float] | None = ...,
        at: Sequence[float | str] | _Geometry | None = ...,
        seats: str | float | Sequence[str | float] | None = ...,
        levels: float | str | Sequence[float | str] | None = ...,
        area: Mapping[str, Any] | _Geometry | None = ...,
        count: int | Mapping[str, Any] | None = ...,
        density: float | None = ...,
        arrivals: Mapping[str, Any] | None = ...,
        profile: str | Mapping[str, Any] = ...,
        speed: float | str | Mapping[str, Any] | None = ...,
        speed_down: float | str | Mapping[str, Any] | None = ...,
        speed_up: float | str | Mapping[str, Any] | None = ...,
        speed_ramp: float | str | Mapping[str, Any] | None = ...,
        delay: float | str | Mapping[str, Any] = ...,
        exit: str | float | Mapping[str, Any] | None = ...,
        stair: str | float | Mapping[str, Any] | None = ...,
        routing: Literal["quickest", "nearest", "directed"] | None = ...,
        age: float | Mapping[str, Any] | None = ...,
        height: float | str | Mapping[str, Any] | None = ...,
        female: float | None = ...,
        carrying_child: float = ...,
        strength: float | Mapping[str, Any] = ...,
        knows: str | float | Sequence[str | float] | None = ...,
        party: str | float | None = ...,
        party_size: int = ...,
        goal: Mapping[str, Any] | str | None = ...,
        lift: float = ...,
        give_up: float | str | Mapping[str, Any] | None = ...,
        refuge: bool | Literal["yes", "no"] = ...,
        carried: bool | Literal["yes", "no"] = ...,
        helpers: Mapping[str, Any] | bool = ...,
    ) -> None: ...

class Description(_Part):
    """A whole building, as a file would describe it."""

    def __init__(
        self,
        *,
        format: Literal[1] = ...,
        name: str | float | None = ...,
        notes: Sequence[str] | str | None = ...,
        storeys: float | str | Sequence[float | str] | None = ...,
        ground: float | str | None = ...,
        templates: Mapping[str, Any] = ...,
        floors: Sequence[Floor | Mapping[str, Any]],
        stairs: Sequence[Stair | Mapping[str, Any]] = ...,
        lifts: Sequence[Lift | Mapping[str, Any]] = ...,
        people: Sequence[Group | Mapping[str, Any]] = ...,
        alarms: Sequence[Mapping[str, Any]] = ...,
        phased: Mapping[str, Any] | None = ...,
        tenability: Mapping[str, Any] | None = ...,
        model: Mapping[str, Any] = ...,
        events: Sequence[Mapping[str, Any]] = ...,
        variants: Sequence[Mapping[str, Any]] = ...,
        optimise: Mapping[str, Any] | None = ...,
        uncertain: Mapping[str, Any] = ...,
        project: Mapping[str, Any] | None = ...,
        criteria: Sequence[Mapping[str, Any]] = ...,
        codes: Mapping[str, Any] = ...,
    ) -> None: ...
    def to_yaml(self) -> str: ...
    def save(self, path: str | Path) -> None: ...
