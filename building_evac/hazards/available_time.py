"""The available safe egress time: when a zone first becomes untenable."""

import numpy as np

from building_evac.building.parts import Zone
from building_evac.building.shapes import Floats
from building_evac.hazards.conditions import Series
from building_evac.hazards.sampling import dose_rates
from building_evac.scenario.tenability_schema import REFLECTING_SIGNS, TenabilitySpec

_STEP = 1.0  # s
_EVEN_STEPS = 4000
_LATER_STEP = 0.001  # of the time gone by, so that very long data is quick and early times exact


def available_time(
    zone: Zone, series: Series, spec: TenabilitySpec
) -> tuple[float | None, str | None]:
    """Return when the zone becomes untenable, in s from the alarm, and the cause.

    Both are None if it is still tenable when the data ends.
    """
    limits, cells = spec.limits, zone.grid.walkable
    start, end = min(0.0, spec.alarm_at), series.times[-1]
    times = _sampling_times(start, end, series.times)
    gas = heat = np.zeros(1)
    for time, step in zip(times, np.diff(times, append=end), strict=True):
        air = {name: series.at(time, name, cells) for name in series.values}
        failed = {
            "visibility": air.get("smoke", np.zeros(1)) * limits.visibility > REFLECTING_SIGNS,
            "temperature": air.get("temperature", np.zeros(1)) > limits.temperature,
            "radiation": air.get("radiation", np.zeros(1)) > limits.radiation,
            "gas dose": gas >= limits.dose,
            "heat dose": heat >= limits.dose,
        }
        if np.any(np.broadcast_arrays(*failed.values()), axis=0).mean() >= limits.share:
            return round(float(time - spec.alarm_at), 1), max(
                failed, key=lambda cause: failed[cause].mean()
            )
        gas_rate, heat_rate = dose_rates(air, spec)
        gas, heat = gas + step * gas_rate, heat + step * heat_rate
    return None, None


def _sampling_times(start: float, end: float, rows: Floats) -> Floats:
    even = _EVEN_STEPS * _STEP
    times = [np.arange(start, min(end, start + even), _STEP), np.array([end])]
    if end - start > even:  # a peak between two long steps is at one of the data's own times
        later = np.exp(np.arange(np.log(even), np.log(end - start), _LATER_STEP))
        times += [start + later, rows[rows > start + even]]
    return np.unique(np.concatenate(times))
