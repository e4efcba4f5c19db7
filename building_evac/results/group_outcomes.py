"""What became of each group of people, and of the wheelchair users among them all."""

from collections.abc import Sequence

import numpy as np

from building_evac.engine.state import Table
from building_evac.people.groups import ResolvedGroup
from building_evac.people.profiles import WHEELCHAIR
from building_evac.results.history import History
from building_evac.results.records import GroupOutcome

OUTCOMES = ("evacuated", "trapped", "incapacitated", "unfinished", "sheltered")


def of_groups(history: History, groups: Sequence[ResolvedGroup]) -> dict[str, GroupOutcome]:
    """Return the figures by each group's name. Groups that share a name count as one."""
    names, in_wheelchair = np.array([group.name for group in groups]), _in_wheelchair(history)
    return {
        name: _figures(history, (names == name)[history.population.group], in_wheelchair)
        for name in dict.fromkeys(group.name for group in groups)
    }


def of_wheelchair_users(history: History) -> GroupOutcome | None:
    """Return the figures for the wheelchair users of all groups; None if there are none."""
    in_wheelchair = _in_wheelchair(history)
    return _figures(history, in_wheelchair, in_wheelchair) if in_wheelchair.any() else None


def _in_wheelchair(history: History) -> Table:
    return np.array([name == WHEELCHAIR for name in history.population.profile], bool)


def _figures(history: History, members: Table, in_wheelchair: Table) -> GroupOutcome:
    def last(times: Table) -> float | None:
        is_known = members.any() and np.isfinite(times[members]).all()
        return round(float(times[members].max()), 2) if is_known else None

    def mean(values: Table) -> float | None:
        return round(float(values[members].mean()), 2) if members.any() else None

    outcomes = history.outcome[members]
    return GroupOutcome(
        people=len(outcomes),
        **{name: int(np.count_nonzero(outcomes == name)) for name in OUTCOMES},
        wheelchair_users=int(in_wheelchair[members].sum()),
        safe_time=last(history.safe_at),
        protected_time=last(history.protected_at),
        mean_waiting=mean(history.waited),
        mean_distance=mean(history.distance),
    )
