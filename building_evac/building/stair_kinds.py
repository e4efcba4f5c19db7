"""How each kind of stair behaves."""

from dataclasses import dataclass
from typing import ClassVar

from building_evac.calibration import Calibration
from building_evac.scenario.stair_schema import StairSpec


@dataclass(frozen=True)
class StairKind:
    """A stair of fixed steps. The other kinds say where they differ from it.

    Attributes:
        has_steps: People take it at their stair speeds, and wheelchairs cannot use it.
        is_stairwell: Its landings are taken at stair speed, people tire on it, and they hurry when
            it is crowded or smoky.
    """

    spec: StairSpec
    has_steps: ClassVar[bool] = True
    is_stairwell: ClassVar[bool] = True

    @property
    def belt_speed(self) -> float:
        """The m/s at which it carries people along."""
        return 0.0

    @property
    def people_stand(self) -> bool:
        """Whether people let it carry them, without walking."""
        return False

    def allows(self, *, up: bool) -> bool:
        """Tell whether people may take it in this direction."""
        return True

    def flight_capacity(self, calibration: Calibration, *, up: bool) -> float:
        """Return the persons/s that one of its flights passes, between its handrails."""
        spec = self.spec
        lost = calibration.width_lost_to_handrails(
            projection=spec.handrails, has_central=spec.central_handrail
        )
        return spec.flow or self.capacity(calibration, width=spec.width - lost, up=up)

    def capacity(self, calibration: Calibration, *, width: float, up: bool) -> float:
        """Return the persons/s that pass over this much of its width."""
        steps = {"riser": self.spec.riser, "tread": self.spec.tread}
        return calibration.flight_capacity(width=width, up=up, **steps)


class Ramp(StairKind):
    """A slope, which passes as many people as a door of its width."""

    has_steps = is_stairwell = False

    def capacity(self, calibration: Calibration, *, width: float, up: bool) -> float:
        return calibration.door_capacity(width)


class Escalator(StairKind):
    """Moving steps, which go one way only unless they are stopped."""

    is_stairwell = False

    @property
    def belt_speed(self) -> float:
        return self.spec.speed

    @property
    def people_stand(self) -> bool:
        return self.spec.speed > 0 and not self.spec.walk

    def allows(self, *, up: bool) -> bool:
        return self.spec.speed == 0 or up == (self.spec.runs == "up")


_KINDS = {"stair": StairKind, "ramp": Ramp, "escalator": Escalator}


def kind_of(spec: StairSpec) -> StairKind:
    """Return the behaviour of the stair that is described."""
    return _KINDS[spec.kind](spec)
