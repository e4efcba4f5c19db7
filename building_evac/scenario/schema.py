"""The building file's keys. Lengths are in metres, times in seconds, angles in degrees."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, create_model

from building_evac.attributes import ATTRIBUTES
from building_evac.errors import quote
from building_evac.scenario import limits
from building_evac.scenario.head_counts import HeadCount
from building_evac.scenario.level_keys import Level, Levels, StoreyNames, ground_by_default
from building_evac.scenario.model_schema import ModelSpec, Routing, RulesSpec
from building_evac.scenario.project_schema import CodesSpec, CriterionSpec, ProjectSpec
from building_evac.scenario.quantities import Age, Delay, Height, Quantity, Speed, Strength
from building_evac.scenario.seating_schema import AreaSpec, SeatingSpec
from building_evac.scenario.stair_schema import StairSpec
from building_evac.scenario.strategy_schema import (
    AlarmSpec,
    Goal,
    Helpers,
    LiftSpec,
    PhasedSpec,
    RefugeSpec,
)
from building_evac.scenario.template_schema import PlaceSpec
from building_evac.scenario.tenability_schema import TenabilitySpec
from building_evac.scenario.uncertain_schema import UncertainSpec
from building_evac.scenario.values import (
    CellSize,
    Count,
    Flag,
    Flow,
    Name,
    Names,
    Point,
    Seconds,
    ShapeSpec,
    Share,
    Spec,
    TimeOfDay,
    check_name,
    within,
)

FORMAT = 1


class RoomSpec(ShapeSpec):
    name: Name
    kind: Literal["room", "corridor"] = "room"
    cell: CellSize | None = None
    obstacles: tuple[ShapeSpec, ...] = ()
    model: RulesSpec | None = None
    refuge: RefugeSpec | None = None
    protected: Flag = False
    seating: tuple[SeatingSpec, ...] = Field((), max_length=100)
    areas: tuple[AreaSpec, ...] = Field((), max_length=100)


class DoorSpec(Spec):
    name: Name
    at: Point
    width: Annotated[float, within(limits.NARROWEST_DOOR, limits.WIDEST_DOOR, "m")]
    exit: Flag = False
    closed: Flag = False
    flow: Flow | None = None
    towards: Name | None = None
    known: Share = 1.0
    swing: Name | None = None
    self_closing: Flag = False

    def check(self) -> None:
        if self.exit and self.towards:
            raise ValueError("an exit is one-way already. Drop `towards`.")


class TemplateSpec(Spec):
    """Rooms and doors about an origin of their own, to be placed any number of times."""

    rooms: tuple[RoomSpec, ...] = ()
    doors: tuple[DoorSpec, ...] = ()
    place: tuple[PlaceSpec, ...] = ()


class FloorSpec(Spec):
    levels: Levels
    height: Annotated[float, within(0.5, 100, "m")] = 3.0
    rooms: tuple[RoomSpec, ...] = ()
    doors: tuple[DoorSpec, ...] = ()
    place: tuple[PlaceSpec, ...] = ()


class BatchSpec(Spec):
    """`count` people at `time`, or evenly spread from `time` to `until`."""

    time: Seconds
    count: Count = 1
    until: Seconds | None = None

    def check(self) -> None:
        if self.until is not None and self.until < self.time:
            raise ValueError(f"until {self.until:g} is before time {self.time:g}. Swap them.")


def _batch(value: Any) -> Any:
    return value if isinstance(value, dict) else {"time": value}


class ArrivalsSpec(Spec):
    timetable: (
        tuple[Annotated[BatchSpec, BeforeValidator(_batch, BatchSpec | Seconds)], ...] | None
    ) = None
    csv: str | None = None
    sheet: Name | None = None
    column: Name | None = None
    where: dict[str, Name] = Field(default_factory=dict)
    ignore: Names = ()
    alarm_at: TimeOfDay | None = None

    def check(self) -> None:
        self.require_one("timetable", "csv")
        for key in ("sheet", "column", "where", "ignore", "alarm_at"):
            if self.csv is None and getattr(self, key):
                raise ValueError(f"`{key}` is for a `csv`, and there is none. Drop it.")


def _mix(value: Any) -> Any:
    if not isinstance(value, str | dict):
        raise ValueError(
            f"{quote(value)} is not a profile. Write a name, or shares such as "
            "{adult: 0.8, elderly: 0.2}."
        )
    return {value: 1.0} if isinstance(value, str) else value


def _shares(value: Any) -> Any:
    if isinstance(value, list | tuple):
        raise ValueError(
            f"{quote(value)} is a list. Write one name, or shares such as {{A: 0.7, B: 0.3}}."
        )
    return value if isinstance(value, dict) else {check_name(value): 1.0}


NameOrShares = Annotated[
    dict[Name, Share],
    BeforeValidator(_shares, str | float | dict[str, Share]),
    PlainSerializer(lambda shares: next(iter(shares)) if len(shares) == 1 else shares),
]


_ATTRIBUTE_KEYS: dict[str, Any] = {
    each.key: (Annotated[float, within(each.lowest, each.highest, each.unit)], each.default)
    for each in ATTRIBUTES
}
if TYPE_CHECKING:
    _WithAttributes = Spec
else:
    _WithAttributes = create_model("_WithAttributes", __base__=Spec, **_ATTRIBUTE_KEYS)


class GroupSpec(_WithAttributes):
    name: Name | None = None
    rooms: Names | None = Field(None, alias="in")
    at: Point | None = None
    seats: Names | None = None
    levels: Levels | None = None
    area: ShapeSpec | None = None
    count: HeadCount | None = None
    density: Annotated[float, within(0, 16, "persons/m²")] | None = None
    arrivals: ArrivalsSpec | None = None
    profile: Annotated[dict[str, Share], BeforeValidator(_mix, str | dict[str, Share])] = Field(
        {"adult": 1.0}
    )
    speed: Speed | None = None
    speed_down: Speed | None = None
    speed_up: Speed | None = None
    speed_ramp: Speed | None = None
    delay: Delay = Quantity(fixed=0.0)
    exit: NameOrShares | None = None
    stair: NameOrShares | None = None
    routing: Routing | None = None
    age: Age | None = None
    height: Height | None = None
    female: Share | None = None
    carrying_child: Share = 0.0
    strength: Strength = Quantity(fixed=1.0)
    knows: Names | None = None
    party: Name | None = None
    party_size: Annotated[int, within(1, 50, "people")] = 1
    goal: Goal | None = None
    lift: Share = 1.0
    give_up: Delay | None = None
    refuge: Flag = False
    carried: Flag = False
    helpers: Helpers = None

    def check(self) -> None:
        for first, second in (
            ("knows", "exit"),
            ("helpers", "goal"),
            ("helpers", "arrivals"),
            ("helpers", "carried"),
            ("carried", "arrivals"),
            ("carried", "goal"),
            *(("seats", key) for key in ("at", "area", "density", "arrivals", "carried")),
        ):
            if getattr(self, first) and getattr(self, second):
                raise ValueError(f"`{first}` does not go with `{second}`. Drop one of them.")
        if self.party and self.party_size > 1:
            raise ValueError("`party` makes one party, and `party_size` many. Drop one of them.")
        if self.carried and "wheelchair" not in self.profile:
            raise ValueError("`carried` is for wheelchair users. Add `profile: wheelchair`.")
        if self.helpers and "wheelchair" in self.profile:
            raise ValueError("`helpers` must be able to take stairs. Give them another profile.")
        self._check_place()

    def _check_place(self) -> None:
        if self.seats:
            if "wheelchair" in self.profile:
                raise ValueError(
                    "a wheelchair does not fit in a row. Place it with `at` or `area`."
                )
        elif self.at is None:
            if not self.rooms:
                raise ValueError(
                    "has no place. Give `in` (a room), `seats` or `at: [x, y]` (one person)."
                )
            self.require_one("count", "density", "arrivals")
        elif self.area or self.density is not None or self.count not in (None, 1):
            raise ValueError(
                "`at` places one person, so it takes no count, density or area. "
                "For several people use `in` with `area`."
            )


# One name is written as it was given, so that a file keeps the hash of its inputs.
EventNames = Annotated[
    Names, PlainSerializer(lambda names: names[0] if len(names) == 1 else list(names))
]


class EventSpec(Spec):
    time: Seconds
    close: EventNames | None = None
    open: EventNames | None = None
    stop: Name | None = None
    cars: Annotated[int, within(1, 50)] | None = None

    def check(self) -> None:
        self.require_one("close", "open", "stop")
        if self.cars and not self.stop:
            raise ValueError("`cars` says how many of a lift's cars stop. Add `stop`, or drop it.")
        if () in (self.close, self.open):
            raise ValueError("the list is empty. Name a door as LEVEL/name, or a stair.")

    def applied_to(self, closed: frozenset[str]) -> frozenset[str]:
        """Return the doors and stairs that are shut after this event, given those shut before."""
        return closed.union(self.close or ()).difference(self.open or ())


class VariantSpec(Spec):
    """Another design, as changes to this one."""

    name: Name
    set: dict[str, Any] = Field(default_factory=dict)
    close: Names = ()

    def check(self) -> None:
        if not (self.set or self.close):
            raise ValueError("changes nothing. Give `set`, `close` or both.")


class WallSpec(Spec):
    level: Level = ground_by_default()
    start: Point = Field(alias="from")
    end: Point = Field(alias="to")


class OptimiseSpec(Spec):
    """Where exits may go, and how much exit there is to share out."""

    walls: tuple[WallSpec, ...] = Field(min_length=1)
    exits: Annotated[int, within(1, 20)]
    total_width: Annotated[float, within(limits.NARROWEST_DOOR, 200, "m")]
    min_width: Annotated[float, within(limits.NARROWEST_DOOR, limits.WIDEST_DOOR, "m")] = 0.8
    min_separation: Annotated[float, within(0, 2000, "m")] = 0.0
    keep: Names = ()

    def check(self) -> None:
        if self.exits * self.min_width > self.total_width + 1e-9:
            raise ValueError(
                f"{self.exits} exits of at least {self.min_width:g} m need more than the "
                f"total_width of {self.total_width:g} m. Use fewer exits, or a smaller min_width."
            )


def _format(value: Any) -> Any:
    if value != FORMAT or isinstance(value, bool):
        raise ValueError(
            f"{quote(value)} is not a format this release reads. Write {FORMAT}, or upgrade "
            "building-evac if the file comes from a later release."
        )
    return value


def _notes(value: Any) -> Any:
    """Accept one note, and the bare key that is left when the last note is deleted."""
    return () if value is None else (value,) if isinstance(value, str) else value


class FileSpec(Spec):
    """A whole building file."""

    format: Annotated[int, BeforeValidator(_format, Literal[1])] = FORMAT
    name: Name | None = None
    notes: Annotated[tuple[str, ...], BeforeValidator(_notes, list[str] | str | None)] = ()
    storeys: StoreyNames | None = None
    ground: Level | None = None
    templates: dict[Name, TemplateSpec] = Field(default_factory=dict)
    floors: tuple[FloorSpec, ...] = Field(min_length=1)
    stairs: tuple[StairSpec, ...] = ()
    lifts: tuple[LiftSpec, ...] = ()
    people: tuple[GroupSpec, ...] = ()
    alarms: tuple[AlarmSpec, ...] = ()
    phased: PhasedSpec | None = None
    tenability: TenabilitySpec | None = None
    model: ModelSpec = ModelSpec()
    events: tuple[EventSpec, ...] = ()
    variants: tuple[VariantSpec, ...] = ()
    optimise: OptimiseSpec | None = None
    uncertain: dict[str, UncertainSpec] = Field(default_factory=dict, max_length=100)
    project: ProjectSpec | None = None
    criteria: tuple[CriterionSpec, ...] = Field((), max_length=100)
    codes: CodesSpec = CodesSpec()
