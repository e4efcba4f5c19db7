"""What people were asked to do in a run, and could not; and times that visitors set."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from building_evac.loading import Scenario
from building_evac.people.profiles import WHEELCHAIR
from building_evac.results import tables
from building_evac.results.history import History


def unmet_orders(scenario: Scenario, history: History) -> Iterator[str]:
    """Yield a warning for each exit, stair, goal or party that people could not keep to."""
    yield from _other_routes(scenario, history)
    for index, group in enumerate(scenario.groups):
        left = (history.population.group == index) & (history.outcome == "evacuated")
        if group.spec.goal and (missed := np.isnan(history.goal_at[left]).sum()):
            place = scenario.document.place((*group.path, "goal"))
            yield f"{place}: {missed} people could not reach it, and left instead."
    yield from _split_parties(history)


def time_set_by_visitors(scenario: Scenario, history: History) -> Iterator[str]:
    """Warn if the last to be safe came in for a goal, as firefighters do, after all others were."""
    comes_in = [bool(group.spec.goal and group.spec.arrivals) for group in scenario.groups]
    visitors, safe_at = np.array(comes_in, bool)[history.population.group], history.safe_at
    if visitors.all() or np.isnan(safe_at).any():
        return
    if (others := safe_at[~visitors].max()) < safe_at.max():
        group = scenario.groups[history.population.group[safe_at.argmax()]]
        yield (
            f"{scenario.document.place((*group.path, 'goal'))}: these arrivals count among the "
            f"people, and they set the time of a run: {safe_at.max():.1f} s. "
            f"Everyone else was out or sheltered after {others:.1f} s."
        )


def _other_routes(scenario: Scenario, history: History) -> Iterator[str]:
    building = scenario.building
    exit_levels = {building.doors[name].level for name in building.exits}
    # These stairs reach no exit, so it is no surprise that their users change to another.
    end_midway = {
        name for name, each in building.stairs.items() if exit_levels.isdisjoint(each.levels)
    }
    for key, find_used in (("exit", tables.exits_used), ("stair", tables.stairs_used)):
        if not any(getattr(group.spec, key) for group in scenario.groups):
            continue
        given = (getattr(profile, key) for profile in history.route_profiles)
        strays = Counter(
            (group, name)
            for group, name, used in zip(
                history.population.group.tolist(), given, find_used(history), strict=True
            )
            if name and used not in (None, name) and name not in end_midway
        )
        for (group, name), count in sorted(strays.items()):
            place = scenario.document.place((*scenario.groups[group].path, key))
            yield f"{place}: {count} people could not get out by {name!r}, and used another {key}."


def _split_parties(history: History) -> Iterator[str]:
    party = history.population.party
    if (party == np.arange(len(party))).all():
        return
    used = (tables.exits_used(history), tables.stairs_used(history), tables.lifts_used(history))
    routes: dict[int, set[object]] = {}
    for number, outcome, *route in zip(party.tolist(), history.outcome, *used, strict=True):
        if outcome not in ("incapacitated", "unfinished"):
            routes.setdefault(number, set()).add((outcome, *route))
    split = {number for number, each in routes.items() if len(each) > 1}
    in_wheelchairs = set(party[np.array(history.population.profile) == WHEELCHAIR].tolist())
    for parties, reason in (
        (split & in_wheelchairs, "a wheelchair user could not take the same route as the others"),
        (split - in_wheelchairs, "members had different orders, or a route closed between them"),
    ):
        if parties:
            count = "1 party" if len(parties) == 1 else f"{len(parties):,} parties"
            yield f"{count} did not stay together: {reason}. See `party` in people.csv."
