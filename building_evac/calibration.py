"""The bodies of evidence behind capacities. docs/sources.md says how far each was checked."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from building_evac.scenario.model_schema import ModelSpec

ROOM_CELL = 0.4  # m; the usual body size in cellular models
STAIR_LANE = 0.5  # m; shoulder width in Ding et al. (2015)
FREE_SPEED = 1.34  # m/s; mean adult speed on the flat, Weidmann (1993)

# SFPE Handbook, hydraulic model (Gwynne and Rosenbaum).
SFPE_DOOR_FLOW = 1.3  # persons/s for each m of effective width
SFPE_BOUNDARY_LAYERS = 0.3  # m; 0.15 on each side of a door or flight
SFPE_CORRIDOR_LAYERS = 0.4  # m; 0.2 along each wall of a corridor
SFPE_HANDRAIL_LAYER = 0.09  # m beside a handrail; from memory
SFPE_AREA_PER_PERSON = 0.266  # m²; the a in speed = k (1 - a × density)
SFPE_STAIR_FIT = 0.863  # m/s; k = this × sqrt(tread / riser) fits the table within 1%
SFPE_RISERS = (0.165, 0.191)  # m; the range of the table
SFPE_TREADS = (0.254, 0.330)  # m; likewise

# m² for each person at the boundaries A/B to E/F of the levels of service; Fruin (1971).
FRUIN_STAIR = (1.86, 1.39, 0.93, 0.65, 0.37)
FRUIN_WALKWAY = (3.25, 2.32, 1.39, 0.93, 0.46)
STAIR_JAM_DENSITY = 1 / FRUIN_STAIR[-1]  # persons/m²
WEIDMANN_JAM_DENSITY = 5.4  # persons/m²; where walking stops, Weidmann (1993)
IMO_JAM_DENSITY = 3.5  # persons/m²; the highest in the table of MSC.1/Circ.1533
_LEAST_EFFECTIVE_WIDTH = 0.1  # m; ours, so that a gap which people fit through still passes some
SELF_CLOSING_FLOW = 50 / 60  # persons/s for each leaf; New Zealand's C/VM2, second-hand
MOST_STAIR_FLOW = 1.1  # persons/s/m of clear width; about the most that our own stairs carry
MERGE_SHARE = 0.5  # the floor's share in three drills; Boyce, Purser and Shields (2009)
_LABORATORY_DOORS = (0.4, 4.4)  # m; the bottlenecks that `validate` compares
_PAULS_STAIRS = (0.9, 1.55)  # m; the stairs of Pauls' drills, from memory


class StairSpeeds(NamedTuple):
    """An average adult's free speeds along the slope of a stair, in m/s."""

    down: float
    up: float


# Down is SFPE's free speed on 178/279 mm steps. Up is 0.8 of it, as in IMO's simplified method.
HANDBOOK_STAIR_SPEEDS = StairSpeeds(down=0.92, up=0.8 * 0.92)
# Down is fitted to the mean speeds in NIST's drills of 10 and 24 storeys; it is 0.82 of what Fruin
# (1971) measured on one flight. Up is 0.45 m/s in plan, as on a long stair (Kretz et al. 2008).
DRILL_STAIR_SPEEDS = StairSpeeds(down=0.65, up=0.53)


def sfpe_stair_constant(*, riser: float, tread: float) -> float:
    """Return SFPE's k in m/s. Steps gentler than the table's get no extra credit."""
    return SFPE_STAIR_FIT * math.sqrt(min(tread / riser, SFPE_TREADS[1] / SFPE_RISERS[0]))


def stair_level_of_service(density: float) -> str:
    """Return Fruin's letter for this many persons/m².

    >>> stair_level_of_service(0.5), stair_level_of_service(1.2), stair_level_of_service(3)
    ('A', 'D', 'F')
    """
    return "ABCDEF"[sum(density * area > 1 for area in FRUIN_STAIR)]


@dataclass(frozen=True)
class Calibration:
    """Capacities and spacing that belong together.

    Attributes:
        door_flow: Persons/s for each m of a door's effective width.
        stair_flow: The same for a flight, down and up; None takes SFPE's for its steps.
        stair_speeds: For the profiles that have none of their own, and for route choice.
        unused_width: What a door loses of its clear width to boundary layers, in m.
        unused_stair_width: The same for a flight.
        unused_corridor_width: The same for a corridor, or any other neck.
        handrail_layer: The boundary layer beside a handrail, in m.
        jam_density: The most persons/m² that a room or corridor admits.
        time_gap: Seconds for which a vacated 0.4 m cell stays blocked.
        caution: The share of speed lost on entering a cell just as its time gap ends.
        stair_jam_density: The most persons/m² a flight or landing admits.
        merge_share: The floor's share of a saturated merge; None leaves it to the grid.
        tested_doors, tested_stairs: The least and the greatest width, in m, at which measurements
            support the capacities; None if there are no capacities.
    """

    door_flow: float
    stair_flow: tuple[float, float] | None
    time_gap: float
    stair_speeds: StairSpeeds = HANDBOOK_STAIR_SPEEDS
    unused_width: float = 0.0
    unused_stair_width: float = 0.0
    unused_corridor_width: float = 0.0
    handrail_layer: float = 0.0
    jam_density: float = WEIDMANN_JAM_DENSITY
    caution: float = 0.25  # fitted to Weidmann near 1 person/m², where the gap alone is too fast
    stair_jam_density: float = STAIR_JAM_DENSITY
    merge_share: float | None = MERGE_SHARE
    tested_doors: tuple[float, float] | None = _LABORATORY_DOORS
    tested_stairs: tuple[float, float] | None = _PAULS_STAIRS

    def door_capacity(self, width: float) -> float:
        """Return persons/s through a door of this clear width."""
        return self.door_flow * (width - self.unused_width)

    def neck_capacity(self, width: float) -> float:
        """Return persons/s along a corridor, or through a gap, of this clear width."""
        return self.door_flow * max(width - self.unused_corridor_width, _LEAST_EFFECTIVE_WIDTH)

    def seatway_capacity(self, width: float) -> float:
        """Return persons/s out of a row of seats: one file, with no boundary layers."""
        return self.door_flow * min(width, STAIR_LANE)

    def width_lost_to_handrails(self, *, projection: float, has_central: bool) -> float:
        """Return the m that handrails take from a flight, beyond its walls' boundary layers."""
        each_side = projection + self.handrail_layer - self.unused_stair_width / 2
        return 2 * max(each_side, 0) + 2 * self.handrail_layer * has_central

    def flight_capacity(self, *, width: float, riser: float, tread: float, up: bool) -> float:
        """Return persons/s along a flight of this clear width."""
        if self.stair_flow is None:
            flow = sfpe_stair_constant(riser=riser, tread=tread) / (4 * SFPE_AREA_PER_PERSON)
        else:
            flow = self.stair_flow[up]
        return flow * max(width - self.unused_stair_width, _LEAST_EFFECTIVE_WIDTH)


# Persons/s for each m of effective width. Down is the mean flow in the fullest of Pauls' drills,
# 0.206 × 800^0.27. Up is the most that Fruin (1971) measured, 18.9 a minute for each foot.
_MEASURED_STAIR_FLOW = (1.25, 1.03)
# The doors are those of a Helsinki drill (Hostikka et al. 2007): 1.35 persons/s through 1.07 m.
_DRILL = Calibration(
    door_flow=1.35 / 1.07,
    stair_flow=_MEASURED_STAIR_FLOW,
    time_gap=1.2,
    stair_speeds=DRILL_STAIR_SPEEDS,
    unused_stair_width=SFPE_BOUNDARY_LAYERS,
    handrail_layer=SFPE_HANDRAIL_LAYER,
)

CALIBRATIONS = {
    # The time gap is fitted to Weidmann's corridor curve.
    "sfpe": Calibration(
        SFPE_DOOR_FLOW,
        None,
        time_gap=1.3,
        unused_width=SFPE_BOUNDARY_LAYERS,
        unused_stair_width=SFPE_BOUNDARY_LAYERS,
        unused_corridor_width=SFPE_CORRIDOR_LAYERS,
        handrail_layer=SFPE_HANDRAIL_LAYER,
        jam_density=1 / SFPE_AREA_PER_PERSON,
    ),
    # IMO MSC.1/Circ.1533, simplified method.
    "imo": Calibration(
        door_flow=1.3, stair_flow=(1.1, 0.88), time_gap=1.2, jam_density=IMO_JAM_DENSITY
    ),
    # The range of its doors is ours: 15% to each side of the one that was measured.
    "drill": replace(_DRILL, tested_doors=(0.9, 1.25)),
    # Doors: Kretz et al. (2006), Seyfried et al. (2009). Gap and caution: the Hermes corridor.
    "lab": replace(
        _DRILL, door_flow=1.9, time_gap=0.84, caution=0.0, stair_speeds=HANDBOOK_STAIR_SPEEDS
    ),
    "none": Calibration(
        door_flow=math.inf,
        stair_flow=(math.inf, math.inf),
        time_gap=0.0,
        jam_density=math.inf,
        stair_jam_density=math.inf,
        merge_share=None,
        tested_doors=None,
        tested_stairs=None,
    ),
}


def calibration_for(model: ModelSpec) -> Calibration:
    """Return the named calibration, with whatever the file overrides."""
    named = CALIBRATIONS[model.calibration]
    return replace(
        named,
        time_gap=named.time_gap if model.time_gap is None else model.time_gap,
        merge_share=model.merge_share or named.merge_share,
        jam_density=model.jam_density or named.jam_density,
        stair_jam_density=model.stairs.jam_density or named.stair_jam_density,
    )
