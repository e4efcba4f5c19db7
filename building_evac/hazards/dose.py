"""Fractional effective dose for each second. A dose of 1 overcomes the median person.

The laws are Purser's and those of ISO 13571, from public restatements, not the originals.
"""

from collections.abc import Mapping

import numpy as np

from building_evac.building.shapes import Floats

Atmosphere = Mapping[str, Floats]

_MINUTE = 60.0  # s; the laws are all written for minutes
_HARMLESS_RADIATION = 2.5  # kW/m²
_HCL_DOSE = 114_000.0  # ppm min
_HCN_POWER = 2.36
GASES = ("co", "co2", "o2")
# The quantities that a source must have, by the word that `without` excuses them with.
NEEDED = {"smoke": ("smoke",), "temperature": ("temperature",), "gases": GASES}


def gas_rate(air: Atmosphere, law: str) -> Floats:
    """Return the toxic gas dose taken per second, or NaN if the gases are not known."""
    if "co" not in air:
        return np.full(1, np.nan)
    co, co2, hcn = air["co"], air["co2"], air.get("hcn", np.zeros(1))
    cyanide, breathing = hcn**_HCN_POWER / 1.2e6, np.exp(co2 / 5)
    if law == "iso-13571":
        # Restatements differ on whether HCN's power covers the CO2 factor. This is the safer form.
        factor = np.where(co2 > 2, breathing, 1)
        return np.asarray((factor * co / 35_000 + factor**_HCN_POWER * cyanide) / _MINUTE)
    if law == "purser-fds":  # the older forms, which FDS uses
        cyanide = np.where(hcn > 0, np.exp(np.minimum(hcn, 1e4) / 43) / 220 - 0.0045, 0)
        breathing = np.exp(0.1903 * co2 + 2.0004) / 7.1
    inhaled = 2.764e-5 * co**1.036 + cyanide + air.get("hcl", 0.0) / _HCL_DOSE
    low_oxygen = np.exp(0.54 * (20.9 - air["o2"]) - 8.13)
    return np.asarray((inhaled * breathing + low_oxygen) / _MINUTE)


def heat_rate(air: Atmosphere, law: str, *, clothed: bool) -> Floats:
    """Return the heat dose taken per second, or NaN if the temperature is not known.

    For radiation, a dose of 1 is the onset of pain.
    """
    if "temperature" not in air:
        return np.full(1, np.nan)
    degrees, flux = np.maximum(air["temperature"], 0), air.get("radiation", np.zeros(1))
    convection = degrees**3.61 / 4.1e8 if clothed else degrees**3.4 / 5e7
    radiation = flux**1.9 / 4.2 if law == "iso-13571" else flux**1.33 / 1.33
    return np.asarray((convection + np.where(flux >= _HARMLESS_RADIATION, radiation, 0)) / _MINUTE)
