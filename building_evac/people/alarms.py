"""Which floors are told to leave when: the file's `alarms`, or those that `phased` stands for."""

from building_evac.building.parts import Building
from building_evac.errors import quote
from building_evac.scenario.faults import Faults
from building_evac.scenario.limits import TIME
from building_evac.scenario.schema import FileSpec
from building_evac.scenario.strategy_schema import AlarmSpec, PhasedSpec


def resolve_alarms(spec: FileSpec, building: Building, faults: Faults) -> tuple[AlarmSpec, ...]:
    """Return the alarms, or record what is wrong with them. Other levels are told at once."""
    levels = building.levels
    if spec.phased:
        if spec.alarms:
            faults.add(("phased",), "it is short for `alarms`, which is given too. Drop one.")
        if spec.phased.fire_floor not in levels:
            message = f"there is no level {spec.phased.fire_floor}. Choose from {quote(levels)}."
            faults.add(("phased", "fire_floor"), message)
            return ()
        return _phases(spec.phased, levels)
    told: set[int] = set()
    for index, alarm in enumerate(spec.alarms):
        for key in ("levels", "cleared", "smoke"):
            if missing := set(getattr(alarm, key) or ()) - set(levels):
                message = f"there is no level {min(missing)}. Choose from {quote(levels)}."
                faults.add(("alarms", index, key), message)
        if twice := told & set(alarm.levels):
            message = f"level {min(twice)} has an alarm above. Put all its triggers in one."
            faults.add(("alarms", index, "levels"), message)
        if alarm.smoke and not (spec.tenability or spec.model.smoke):
            faults.add(
                ("alarms", index, "smoke"), "there is no smoke. Add `tenability`, or `model.smoke`."
            )
        told |= set(alarm.levels)
    _check_for_circles(spec.alarms, faults)
    return spec.alarms


def _check_for_circles(alarms: tuple[AlarmSpec, ...], faults: Faults) -> None:
    waiting = {n: a for n, a in enumerate(alarms) if a.time is None and not a.smoke}
    while True:
        silent = {level for alarm in waiting.values() for level in alarm.levels}
        free = [
            n for n, alarm in waiting.items() if alarm.cleared and silent.isdisjoint(alarm.cleared)
        ]
        if not free:
            break
        waiting = {n: alarm for n, alarm in waiting.items() if n not in free}
    for index, alarm in waiting.items():
        if alarm.cleared:
            message = (
                f"level {min(silent & set(alarm.cleared))} is never told to leave before this."
            )
            faults.add(("alarms", index, "cleared"), f"{message} Wait for another, or add `time`.")


def _phases(spec: PhasedSpec, levels: tuple[int, ...]) -> tuple[AlarmSpec, ...]:
    at = levels.index(spec.fire_floor)
    low, high = max(at - spec.below, 0), at + spec.above + 1
    alarms = [AlarmSpec(levels=levels[low:high], time=0)]
    above, below = levels[high:], levels[:low][::-1]
    if spec.others == "stay":
        return (
            (*alarms, AlarmSpec(levels=above + below, stay=True)) if above + below else (*alarms,)
        )
    for side in (above, below):
        for start in range(0, len(side), spec.floors):
            phase = side[start : start + spec.floors]
            if spec.every is None:
                alarms.append(AlarmSpec(levels=phase, cleared=alarms[-1].levels))
            else:
                alarms.append(AlarmSpec(levels=phase, time=min(len(alarms) * spec.every, TIME)))
    return tuple(alarms)
