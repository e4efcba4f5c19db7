"""Fire conditions at head height, by zone and time, whichever model they came from."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.errors import listed

Values = NDArray[np.float32]

SOOT_EXTINCTION = 0.0087  # m²/mg, for flaming fires; the default of FDS and CFAST
PER_OPTICAL_DENSITY = 2.303  # extinction for each unit of optical density, which is in base 10
FREEZING = 273.15  # K at 0 °C
FRACTION_TO_PERCENT = 100.0
PERCENT_TO_PPM = 1e4
FRACTION_TO_PPM = FRACTION_TO_PERCENT * PERCENT_TO_PPM
MAX_VISIBILITY = 30.0  # m; FDS caps visibility here, so this much means no smoke
STEFAN_BOLTZMANN = 5.670374e-11  # kW/m²/K⁴; CODATA 2018
_MOST_NAMED = 6


class QuantityRange(NamedTuple):
    """A quantity's unit, its value in clear air, and the range of valid values."""

    unit: str
    clear: float
    lowest: float
    highest: float


QUANTITIES = {
    "smoke": QuantityRange("1/m", 0, 0, 1e4),  # the extinction coefficient
    "temperature": QuantityRange("°C", 20, -60, 3000),
    "radiation": QuantityRange("kW/m²", 0, 0, 1000),
    "co": QuantityRange("ppm", 0, 0, 1e6),
    "co2": QuantityRange("%", 0, 0, 100),
    "o2": QuantityRange("%", 20.9, 0, 25),
    "hcn": QuantityRange("ppm", 0, 0, 1e6),
    "hcl": QuantityRange("ppm", 0, 0, 1e6),
}


def named(zones: Sequence[Zone]) -> str:
    """Return the zones' names for a message, cut short if there are many."""
    return listed([zone.name for zone in zones], _MOST_NAMED)


def extinction_from(visibility: Floats, factor: float) -> Floats:
    """Convert visibility in m to extinction in 1/m, as `factor` / visibility."""
    with np.errstate(divide="ignore"):
        extinction = np.minimum(factor / visibility, QUANTITIES["smoke"].highest)
    return np.where(visibility >= MAX_VISIBILITY - 1e-3, 0.0, extinction)


def black_body_flux(celsius: Floats | float) -> Floats:
    """Return the most that anything at this temperature radiates, in kW/m²."""
    return np.asarray(STEFAN_BOLTZMANN * (np.asarray(celsius, float) + FREEZING) ** 4)


@dataclass(frozen=True, eq=False)
class Series:
    """One zone's conditions.

    Attributes:
        source: The file that they came from.
        times: In the fire model's own seconds.
        values: For each quantity, a row for each time: one value, or one for each cell.
    """

    source: str
    times: Floats
    values: dict[str, Values]

    def at(self, time: float, quantity: str, cells: NDArray[np.intp] | None = None) -> Floats:
        """Return a quantity at this time, interpolated linearly.

        Outside the data's times, the first or last values are returned.
        """
        later = min(max(int(np.searchsorted(self.times, time)), 1), len(self.times) - 1)
        start, end = self.times[later - 1], self.times[later]
        share = min(max((time - start) / (end - start), 0), 1) if end > start else 1.0
        rows = self.values[quantity][[later - 1, later]]
        rows = rows if cells is None or rows.shape[1] == 1 else rows[:, cells]
        return np.asarray(rows[0] + share * (rows[1] - rows[0]), float)


@dataclass(frozen=True, eq=False)
class Conditions:
    """The fire conditions of every zone that has data."""

    zones: dict[Zone, Series]

    @cached_property
    def digest(self) -> str:
        """A SHA-256 hash of all the data, to identify a run's input."""
        digest = hashlib.sha256()
        for zone, series in self.zones.items():
            digest.update(repr((zone.name, list(series.values))).encode() + series.times.tobytes())
            for values in series.values.values():
                digest.update(values.tobytes())
        return digest.hexdigest()
