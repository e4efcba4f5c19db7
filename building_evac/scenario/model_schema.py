"""The keys under `model`: rules of movement and conflict, fire and smoke."""

import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from building_evac.scenario.level_keys import Level
from building_evac.scenario.own_rules import check_movement
from building_evac.scenario.presets import deep_update, with_preset
from building_evac.scenario.quantities import Delay, Quantity
from building_evac.scenario.values import (
    CellSize,
    Flag,
    Name,
    Point,
    Seconds,
    Share,
    Spec,
    or_a_switch,
    within,
)

Preset = Literal["ding", "alidmat", "zhang", "jiang", "jiang-stopping", "fang", "fang-full-range"]
Routing = Literal["quickest", "nearest", "directed"]
DEFAULT_RULES = {"movement": "steepest-descent", "conflict": "random", "step": None}
_TICKS_A_SECOND = 20


def _whole_ticks(step: float) -> float:
    ticks = step * _TICKS_A_SECOND
    if abs(ticks - round(ticks)) > 1e-6:
        nearest = round(ticks) / _TICKS_A_SECOND
        raise ValueError(f"{step:g} s is no multiple of the clock's 0.05 s. Write {nearest:g}.")
    return step


Step = Annotated[float, within(0.05, 60, "s"), AfterValidator(_whole_ticks)]


class Weights(Spec):
    def check(self) -> None:
        weights = self.model_dump()
        if not math.isclose(total := sum(weights.values()), 1, abs_tol=1e-3):
            listed = ", ".join(f"{name} {weight:g}" for name, weight in weights.items())
            raise ValueError(
                f"the weights add up to {total:g} ({listed}). Make them add up to 1; "
                "those left out keep their defaults."
            )


class VisualWeights(Weights):
    """The paper leaves W1 and W2 open."""

    floor: Share = 0.5
    sight: Share = 0.5


class VisualFieldSpec(Spec):
    """The defaults are those of Zhang, Zhu and Liu, section 4.3."""

    radius: Annotated[float, within(0.5, 50, "m")] = 8.0
    wall_avoidance: Annotated[float, within(1, 10)] = 1.4  # their η
    weights: VisualWeights = VisualWeights()
    exit_choice: Flag = True
    straight_line: Flag = False


class IntensityWeights(Weights):
    """Jiang and Liu, section 2."""

    exit: Share = 0.5
    herding: Share = 0.3
    fire: Share = 0.1
    repulsion: Share = 0.05
    friction: Share = 0.05


class IntensitySpec(Spec):
    weights: IntensityWeights = IntensityWeights()
    stopping: Flag = False  # repulsion and friction are also chances of not moving


class TrailSpec(Spec):
    conformity: Share = 0.5  # k2 in Fang and Yu, section 5.1; k1 is the rest
    full_range: Flag = False  # stretches their equation 2 to run from 0 to 1 over the nine cells


class RulesSpec(Spec):
    """How people move on the flat: in the whole building, or in one room."""

    preset: Preset | None = None
    movement: Annotated[str, BeforeValidator(check_movement)] = "steepest-descent"
    conflict: Literal["random", "sight-and-distance", "competitiveness", "competence"] = "random"
    cell: CellSize | None = None
    step: Step | None = None
    time_gap: Annotated[float, within(0, 5, "s")] | None = None
    patience: Annotated[int, within(1, 1e9, "steps")] = 30
    visual_field: VisualFieldSpec = VisualFieldSpec()
    transfer_intensity: IntensitySpec = IntensitySpec()
    trail_following: TrailSpec = TrailSpec()

    @model_validator(mode="before")
    @classmethod
    def _fill_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        switches = {
            key: given[key] for key in ("fire", "smoke") if isinstance(given.get(key), bool)
        }
        given = given | {key: {} if on else None for key, on in switches.items()}
        return with_preset(given, whole_building=cls is not RulesSpec)

    @property
    def is_default(self) -> bool:
        """Whether people move by the rules that the calibrations were made with."""
        return all(getattr(self, key) == rule for key, rule in DEFAULT_RULES.items())

    def changed_by(self, room: "RulesSpec | None") -> "RulesSpec":
        """Return the rules that hold in a room with these settings of its own."""
        if room is None:
            return self
        inherited = self.model_dump(include=set(RulesSpec.model_fields))
        own = room.model_dump(exclude_unset=True)
        for rule in ("visual_field", "transfer_intensity"):
            if "weights" in own.get(rule, ()):  # they add up to 1 only as a whole
                own[rule]["weights"] = getattr(room, rule).weights.model_dump()
        return RulesSpec.model_validate({**deep_update(inherited, own), "preset": None})


class StairModelSpec(Spec):
    """The defaults are those of Ding et al. (2015), section 3.1, unless noted."""

    preferences: Flag = True  # off sets their a and b to 0
    landing_rule: Literal["general", "literal"] = "general"
    inner_preference: Annotated[float, within(0, 1 / 3)] = 0.3  # their a
    landing_preference: Share = 0.9  # their b
    stay_weight: Annotated[float, within(0, 1)] = 0.01  # their s
    critical_density: Annotated[float, within(0, 20, "persons/m²")] = 2.1
    # The paper sets no factor; its section 2.3 illustrates with 0.4 m/s becoming 0.5 m/s.
    aggressive_speedup: Annotated[float, within(1, 3)] = 1.25
    jam_density: Annotated[float, within(1, 20, "persons/m²")] | None = None


def _no_preset(time: Quantity) -> Quantity:
    if time.preset is not None:
        raise ValueError(f"{time.preset!r} is no time. Write seconds, or {{uniform: [low, high]}}.")
    return time


class FireSpec(Spec):
    """The speeds and distances are modelling choices, not measurements."""

    at: Point | None = None
    level: Level | None = None
    room: Name | None = Field(None, alias="in")
    time: Annotated[Delay, AfterValidator(_no_preset)] = Quantity(fixed=0.0)
    spread: Literal["circular", "spiral", "random"] = "circular"
    speed: Annotated[float, within(0, 10, "m/s")] = 0.02
    chance: Annotated[float, within(1e-6, 1)] = 0.001
    step: Step | None = None
    margin: Annotated[float, within(0, 20, "m")] = 1.0
    horizon: Seconds = 3600.0

    def check(self) -> None:
        for key, spread in (("speed", "circular"), ("chance", "random")):
            if key in self.model_fields_set and self.spread != spread:
                raise ValueError(
                    f"`{key}` is for `spread: {spread}`, but the spread is {self.spread}. "
                    "Change one of them."
                )


class SmokeSpec(Spec):
    """A qualitative model: none of these is a measurement."""

    density: Annotated[float, within(0.01, 50, "per m")] = 5.0
    speed: Annotated[float, within(0.001, 10, "m/s")] = 0.3
    rise: Annotated[float, within(0.001, 10, "m/s")] = 1.0
    reach: Annotated[float, within(0.1, 10_000, "m")] = 30.0
    build_up: Annotated[float, within(0.1, 10_000, "s")] = 30.0
    endurance: Annotated[float, within(0.1, 1e9, "s")] = 300.0
    aversion: Annotated[float, within(0, 100, "m")] = 1.0


class ModelSpec(RulesSpec):
    calibration: Literal["sfpe", "imo", "drill", "lab", "none"] = "sfpe"
    routing: Routing = "quickest"
    jam_density: Annotated[float, within(1, 20, "persons/m²")] | None = None
    flow_factor: Annotated[float, within(0.05, 10)] = 1.0
    speed_factor: Annotated[float, within(0.05, 10)] = 1.0
    delay_factor: Annotated[float, within(0, 100)] = 1.0
    cues: Flag = False
    count_sheltered: Flag = False
    merge_share: Annotated[float, within(0.05, 0.95)] | None = None
    stairs: StairModelSpec = StairModelSpec()
    fire: Annotated[FireSpec | None, or_a_switch()] = None
    smoke: Annotated[SmokeSpec | None, or_a_switch()] = None
    smoke_speed: Literal["frantzich-nilsson", "fridolf"] = "frantzich-nilsson"

    def check(self) -> None:
        if self.smoke and not self.fire:
            raise ValueError("there is `smoke`, but no `fire` to make it. Add `fire`.")
